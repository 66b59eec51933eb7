//! The table as a chart: three bars for each row, on a logarithmic scale.

use super::{Measured, Table};
use crate::workloads::{MODES, Sizes};
use crate::{figure, hardware};

const WIDTH: f64 = 860.0;
const LEFT: f64 = 215.0;
const RIGHT: f64 = 700.0;
const TOP: f64 = 88.0;
const ROW: f64 = 38.0;
const BAR: f64 = 9.0;
/// By mode. They differ in lightness too.
const COLOURS: [&str; 3] = ["#b6bec8", "#e08214", "#1b5fa8"];
const STYLE: &str = "text{font:13px sans-serif;fill:#1f2328}.code{font-family:monospace}\
    .faint{fill:#59636e;font-size:12px}.bold{font-weight:bold}.end{text-anchor:end}\
    .middle{text-anchor:middle}";

impl Table {
    pub fn svg(&self) -> String {
        let times = self.rows.iter().flat_map(|row| row.times()).map(f64::log10);
        let least = times.clone().fold(f64::INFINITY, f64::min).floor();
        let most = times.fold(least + 1.0, f64::max).ceil();
        let x = |exponent: f64| LEFT + (RIGHT - LEFT) * (exponent - least) / (most - least);
        let bottom = TOP + ROW * self.rows.len() as f64;

        let title = format!("Table 1 on {}", self.system());
        let mut parts = vec![
            format!("<title>{title}</title><style>{STYLE}</style>"),
            r##"<rect width="100%" height="100%" fill="#fff"/>"##.into(),
            text(16.0, 26.0, "bold", &title),
            text(
                16.0,
                44.0,
                "faint",
                &format!("Processor time, logarithmic scale; {}", hardware()),
            ),
            text(RIGHT + 70.0, TOP - 14.0, "end faint", "speed-up"),
        ];
        if self.sizes == Sizes::Paper {
            parts.push(text(WIDTH - 16.0, TOP - 14.0, "end faint", "paper's"));
        }
        for (index, ((name, _), colour)) in MODES.iter().zip(COLOURS).enumerate() {
            let left = LEFT + 110.0 * index as f64;
            parts.push(bar(left, TOP - 23.0, 14.0, colour));
            parts.push(text(left + 19.0, TOP - 14.0, "", name));
        }
        for exponent in least as i32..=most as i32 {
            let x = x(exponent.into());
            parts.push(format!(r##"<path d="M{x:.1} {TOP}V{bottom}" stroke="#d8dee4"/>"##));
            parts.push(text(x, bottom + 16.0, "middle faint", &power_of_ten(exponent)));
        }
        for (index, measured) in self.rows.iter().enumerate() {
            let top = TOP + ROW * index as f64 + 5.0;
            let line = top + 1.5 * BAR + 4.5;
            parts.push(text(LEFT - 10.0, line, "end code", &measured.row.title(self.sizes)));
            for (index, (time, colour)) in measured.times().into_iter().zip(COLOURS).enumerate() {
                parts.push(bar(LEFT, top + BAR * index as f64, x(time.log10()) - LEFT, colour));
            }
            let speed_up = figure(measured.dynamic / measured.optimised);
            parts.push(text(RIGHT + 70.0, line, "end bold", &speed_up));
            if self.sizes == Sizes::Paper {
                parts.push(text(WIDTH - 16.0, line, "end faint", measured.row.paper[2]));
            }
        }
        let size =
            format!(r#"width="{WIDTH}" height="{0}" viewBox="0 0 {WIDTH} {0}""#, bottom + 30.0);
        format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size}>\n{}\n</svg>\n", parts.join("\n"))
    }
}

impl Measured {
    fn times(&self) -> [f64; 3] {
        [self.none, self.dynamic, self.optimised]
    }
}

fn text(x: f64, y: f64, class: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!(r#"<text x="{x:.1}" y="{y:.1}" class="{class}">{content}</text>"#)
}

fn bar(x: f64, y: f64, width: f64, colour: &str) -> String {
    let (width, height) = (width.max(1.0), BAR - 1.0);
    format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height}" fill="{colour}"/>"#)
}

/// That many seconds.
fn power_of_ten(exponent: i32) -> String {
    let units = [(0, "s"), (-3, "ms"), (-6, "µs")];
    let (base, unit) = units.into_iter().find(|(base, _)| exponent >= *base).unwrap_or((-9, "ns"));
    format!("{} {unit}", 10_f64.powi(exponent - base))
}
