//! currypp's arguments, as a pragma or a command line gives them.

/// What to do with a module. By default all three targets apply.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Options {
    pub contracts: bool,
    pub default_rules: bool,
    pub foreign_code: bool,
    /// `-e`: evaluate each contract inside a set function.
    pub encapsulate: bool,
    /// `-t`: leave directly recursive calls unchecked.
    pub top_level_only: bool,
    /// `-o`: also write the output beside the source.
    pub save_output: bool,
    /// `-v0` to `-v4`.
    pub verbosity: u8,
    /// `--model:FILE`: the data model for SQL.
    pub model: Option<String>,
    /// `--prove`: `currypp` leaves out the checks that it can have proved.
    pub prove: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            contracts: true,
            default_rules: true,
            foreign_code: true,
            encapsulate: false,
            top_level_only: false,
            save_output: false,
            verbosity: 1,
            model: None,
            prove: false,
        }
    }
}

impl Options {
    /// No target: how a Curry system treats a module that has no pragma.
    #[doc(hidden)]
    pub fn nothing() -> Options {
        Options {
            contracts: false,
            default_rules: false,
            foreign_code: false,
            ..Options::default()
        }
    }

    /// Reads the arguments that follow the three files. The error is the first unknown one.
    pub fn parse<'a>(arguments: impl IntoIterator<Item = &'a str>) -> Result<Options, &'a str> {
        let mut options = Options::default();
        let (mut contracts, mut default_rules, mut foreign_code) = (false, false, false);
        for argument in arguments {
            match argument {
                "contracts" => contracts = true,
                "defaultrules" => default_rules = true,
                "foreigncode" => foreign_code = true,
                "-e" => options.encapsulate = true,
                "-t" => options.top_level_only = true,
                "-o" => options.save_output = true,
                "-v" => options.verbosity = 2,
                "-v0" | "-v1" | "-v2" | "-v3" | "-v4" => {
                    options.verbosity = argument.as_bytes()[2] - b'0';
                }
                "--prove" => options.prove = true,
                // The two schemes mean the same.
                "specscheme" | "nodupscheme" => {}
                _ => {
                    options.model = Some(argument.strip_prefix("--model:").ok_or(argument)?.into())
                }
            }
        }
        if contracts || default_rules || foreign_code {
            options = Options { contracts, default_rules, foreign_code, ..options };
        }
        Ok(options)
    }
}
