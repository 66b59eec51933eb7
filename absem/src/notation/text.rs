//! Text that knows where it needs parentheses.

const APPLICATION: u8 = 10;

/// A text with the precedence of its outermost operator.
pub(super) struct Text(pub(super) String, pub(super) u8);

impl Text {
    pub(super) fn atom(text: impl ToString) -> Text {
        Text(text.to_string(), APPLICATION + 1)
    }

    pub(super) fn applied(name: &str, args: Vec<Text>) -> Text {
        let is_operator = name.starts_with(|c: char| !c.is_alphanumeric() && !"_([".contains(c));
        let is_tuple = name.starts_with("(,") && args.len() + 1 == name.len();
        let parts = |precedence| args.iter().map(|a| a.above(precedence)).collect::<Vec<_>>();
        match args.len() {
            _ if is_tuple => Text::atom(format!("({})", parts(0).join(", "))),
            2 if is_operator => Text(parts(9).join(&format!(" {name} ")), 5),
            0 if is_operator => Text::atom(format!("({name})")),
            0 => Text::atom(name),
            _ if is_operator => {
                Text(format!("({name}) {}", parts(APPLICATION).join(" ")), APPLICATION)
            }
            _ => Text(format!("{name} {}", parts(APPLICATION).join(" ")), APPLICATION),
        }
    }

    /// In parentheses, unless it binds tighter than `precedence`.
    pub(super) fn above(&self, precedence: u8) -> String {
        if self.1 > precedence { self.0.clone() } else { format!("({})", self.0) }
    }
}
