//! The table from what criterion has saved of a run.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::time::SystemTime;

use serde_json::Value;

use super::{Measured, Table};
use crate::workloads::{MODES, Sizes, WORKLOADS, Workload};

/// A benchmark of the table is named `GROUP/TITLE/MODE`.
pub const GROUP: &str = "table1";
/// The mode of [`Workload::prepare_baseline`], for the workloads in which that differs.
pub const ENTRY_CHECK: &str = "check at the entry";

impl Table {
    /// The rows that criterion has measured in full since `start`, if there are any.
    pub fn from_criterion(folder: &Path, start: SystemTime) -> Option<Table> {
        let means = means(&folder.join(GROUP), start);
        let measured = |row: &'static Workload| {
            let mean = |mode| means.get(&format!("{GROUP}/{}/{mode}", row.title(Sizes::Sampled)));
            let [none, dynamic, optimised] = MODES.map(|(mode, _)| mean(mode).copied());
            let baseline =
                if row.with_entry_check.is_some() { mean(ENTRY_CHECK).copied() } else { none };
            let (none, dynamic, optimised) = (none?, dynamic?, optimised?);
            Some(Measured { row, none, dynamic, optimised, baseline: baseline? })
        };
        let rows: Vec<Measured> = WORKLOADS.iter().filter_map(measured).collect();
        (!rows.is_empty()).then_some(Table {
            backend: None,
            measure: "elapsed, as criterion estimates the mean,",
            sizes: Sizes::Sampled,
            rows,
            python: None,
            memory_of_last: None,
        })
    }
}

/// The seconds of each benchmark in the group's folder, by its name. Criterion alters a name to
/// make a folder of it, so the name is read from the files.
fn means(group: &Path, start: SystemTime) -> HashMap<String, f64> {
    let below = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
    let json = |path: &Path| serde_json::from_slice::<Value>(&fs::read(path).ok()?).ok();
    let mean = |benchmark: fs::DirEntry| {
        let estimates = benchmark.path().join("new/estimates.json");
        if fs::metadata(&estimates).ok()?.modified().ok()? < start {
            return None;
        }
        let name = json(&estimates.with_file_name("benchmark.json"))?["full_id"].as_str()?.into();
        Some((name, json(&estimates)?["mean"]["point_estimate"].as_f64()? * 1e-9))
    };
    below(group).flat_map(|title| below(&title.path())).filter_map(mean).collect()
}
