//! Lines of a proof state, within 100 columns.

pub(crate) const WIDTH: usize = 100;
/// Remarks stand in one column, unless that would be further right than this.
const REMARK_COLUMN: usize = 64;

/// Such as `show`, a formula, and `open`.
#[derive(Clone, PartialEq)]
pub(crate) struct Line {
    pub(crate) section: &'static str,
    pub(crate) text: String,
    pub(crate) remark: String,
}

impl Line {
    pub(crate) fn new(section: &'static str, text: String, remark: &str) -> Line {
        let remark = if remark.is_empty() { String::new() } else { format!("-- {remark}") };
        Line { section, text, remark }
    }
}

/// The lines, each section under its name. A line with no section is a heading.
pub(crate) fn block(lines: &[Line]) -> String {
    let mut printed: Vec<(String, &str)> = Vec::new();
    let mut previous = "";
    for Line { section, text, remark } in lines {
        let lead = match *section {
            "" => "  ".into(),
            own => format!("    {:8}", if own == previous { "" } else { own }),
        };
        previous = section;
        printed.extend(wrapped(&lead, text).into_iter().map(|text_line| (text_line, "")));
        let Some(last) = printed.last_mut() else { continue };
        if remark.is_empty() || width(&last.0) + 2 + width(remark) <= WIDTH {
            last.1 = remark;
        } else {
            printed.push((String::new(), remark));
        }
    }
    let ends = printed
        .iter()
        .filter(|(_, remark)| !remark.is_empty())
        .map(|(text_line, _)| width(text_line) + 2);
    let column = ends.filter(|&end| end <= REMARK_COLUMN).max().unwrap_or(0).max(40);
    let text_line = |(text_line, remark): &(String, &str)| {
        let start = column.min(WIDTH.saturating_sub(width(remark)));
        let gap = " ".repeat(start.saturating_sub(width(text_line)).max(2));
        format!("{}\n", format!("{text_line}{gap}{remark}").trim_end())
    };
    printed.iter().map(text_line).collect()
}

/// `text` after `lead`. It is broken as far outside its brackets as can be, before an operator
/// rather than elsewhere, and never within a literal.
pub(crate) fn wrapped(lead: &str, text: &str) -> Vec<String> {
    let (mut printed, mut indent) = (Vec::new(), lead.to_owned());
    let (spaces, mut start) = (spaces(text), 0);
    while width(&indent) + width(&text[start..]) > WIDTH {
        let length = |at: usize| width(&indent) + width(&text[start..at]);
        let later = || spaces.iter().filter(|(at, _)| *at > start);
        let is_well_filled = |(at, _): &&(usize, usize)| (WIDTH / 2..=WIDTH).contains(&length(*at));
        let best = later().filter(is_well_filled).rev().min_by_key(|(_, cost)| cost);
        let last = later().rfind(|(at, _)| length(*at) <= WIDTH);
        let Some(&(at, _)) = best.or(last).or(later().next()) else { break };
        printed.push(format!("{indent}{}", &text[start..at]));
        (start, indent) = (at + 1, " ".repeat(width(lead) + 2));
    }
    printed.push(format!("{indent}{}", &text[start..]));
    printed
}

/// Where `text` may be broken, and at what cost.
fn spaces(text: &str) -> Vec<(usize, usize)> {
    let (mut found, mut depth) = (Vec::new(), 0usize);
    let (mut quote, mut previous) = (None, ' ');
    let mut letters = text.char_indices();
    while let Some((at, letter)) = letters.next() {
        match (quote, letter) {
            (Some(_), '\\') => _ = letters.next(),
            (Some(open), _) if open == letter => quote = None,
            (Some(_), _) => {}
            (None, '"') => quote = Some(letter),
            (None, '\'') if !previous.is_alphanumeric() && previous != '\'' => quote = Some(letter),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, ' ') => {
                let cost = match text[at + 1..].split(' ').next().unwrap_or_default() {
                    "==>" | "|" => 0,
                    "&&" | "||" | "then" | "else" => 1,
                    "==" | "/=" | "<=" | "<" | ">=" | ">" => 2,
                    _ if ",;".contains(previous) => 1,
                    _ => 3,
                };
                found.push((at, 4 * depth + cost));
            }
            _ => {}
        }
        previous = letter;
    }
    found
}

fn width(text: &str) -> usize {
    text.chars().count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_formula_is_broken_outside_its_brackets_and_literals() {
        let side = format!("f (g \"a ( b\" x') ({})", ["word"; 8].join(" "));
        let printed = wrapped("  ", &format!("{side} == {side}"));
        assert_eq!(printed, [format!("  {side}"), format!("    == {side}")]);
    }

    #[test]
    fn a_remark_that_does_not_fit_gets_a_line_of_its_own() {
        let text = block(&[Line::new("show", "x".repeat(85), "open")]);
        assert!(text.lines().count() == 2 && text.lines().all(|it| width(it) <= WIDTH), "{text}");
    }
}
