//! Slips of the pen, which keep a program well typed and make a true contract slightly false.

use fastrand::Rng;

const CONFUSABLE: [[&str; 2]; 12] = [
    [">=", ">"],
    ["<=", "<"],
    ["&&", "||"],
    ["`div`", "`quot`"],
    ["`mod`", "`rem`"],
    ["`div`", "`mod`"],
    ["min", "max"],
    ["all", "any"],
    ["take", "drop"],
    ["even", "odd"],
    ["takeWhile", "dropWhile"],
    ["elem", "notElem"],
];

/// Changes one operator or number somewhere in `texts`.
pub(super) fn slip(mut texts: Vec<&mut String>, rng: &mut Rng) {
    let mut slips = Vec::new();
    for (index, text) in texts.iter().enumerate() {
        let mut start = 0;
        for word in text.split([' ', '\n']) {
            let core = word.trim_start_matches(['(', '[']);
            let at = start + word.len() - core.len();
            let core = core.trim_end_matches([')', ']', ',']);
            let others = confusions(core, core == word).into_iter();
            slips.extend(others.map(|other| (index, at..at + core.len(), other)));
            start += word.len() + 1;
        }
    }
    if let Some((index, range, other)) = rng.choice(slips) {
        texts[index].replace_range(range, &other);
    }
}

fn confusions(word: &str, stands_alone: bool) -> Vec<String> {
    match (word, word.parse::<u32>()) {
        (_, Ok(number)) => vec![number.abs_diff(1).to_string()],
        // `(- 1)` is no section.
        ("+", _) if stands_alone => vec!["-".to_owned()],
        ("-", _) if stands_alone => vec!["+".to_owned()],
        _ => CONFUSABLE
            .iter()
            .filter_map(|pair| Some(pair[1 - pair.iter().position(|&it| it == word)?].to_owned()))
            .collect(),
    }
}
