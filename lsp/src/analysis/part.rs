//! One project of an analysis, and the steps that follow the front end.

use std::path::PathBuf;

use driver::{
    Compilation, Error, Outline, Project, Report, Session, TestOptions, TestReport, Verdict,
};

use super::describe::Description;
use super::{Wording, convert, text};
use crate::findings::{Findings, Stage};

pub(super) const PROPERTY_LIBRARY: &str = "Test.Prop";

pub(super) struct Part<'a> {
    /// Those of its files that the analysis reports on.
    pub(super) files: Vec<PathBuf>,
    /// A step that has nothing to add is skipped.
    pub(super) next: Option<Step>,
    project: Project,
    compilation: Compilation<'a>,
    outlines: Vec<Outline>,
    report: Report,
    tests: TestReport,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Verify,
    Refute,
    Test,
}

impl<'a> Part<'a> {
    pub(super) fn compile(
        project: &Project,
        wanted: &[PathBuf],
        session: &'a Session,
    ) -> Result<Part<'a>, Error> {
        let compilation = session.compile(project)?;
        let outlines = compilation.outlines();
        let files = outlines.iter().flat_map(|outline| &outline.files).map(convert::file_of);
        Ok(Part {
            files: files.filter(|file| wanted.contains(file)).collect(),
            next: Some(Step::Verify),
            project: project.clone(),
            compilation,
            outlines,
            report: Report::default(),
            tests: TestReport::default(),
        })
    }

    /// No step follows one that fails.
    pub(super) fn take(&mut self, step: Step, session: &Session) -> Result<(), Error> {
        self.next = None;
        match step {
            Step::Verify => self.report = self.compilation.report()?,
            Step::Refute => {
                self.compilation.refute()?;
                self.report = self.compilation.report()?;
            }
            Step::Test => self.tests = session.test(&self.project, &self.test_options())?,
        }
        if step == Step::Verify && self.keeps_a_check() {
            self.next = Some(Step::Refute);
        } else if step != Step::Test && self.may_have_properties() {
            self.next = Some(Step::Test);
        }
        Ok(())
    }

    pub(super) fn findings(&self, wording: Wording) -> Vec<Findings> {
        let stage = if self.next.is_some() { Stage::Verified } else { Stage::Complete };
        self.descriptions().map(|it| it.findings(&self.tests, stage, wording)).collect()
    }

    fn descriptions(&self) -> impl Iterator<Item = Description<'_>> {
        self.files.iter().filter_map(|file| Description::of(file, &self.report, &self.outlines))
    }

    fn keeps_a_check(&self) -> bool {
        let mut obligations = self.descriptions().flat_map(|it| it.obligations());
        obligations.any(|it| it.verdict != Verdict::Proved)
    }

    /// An import may pass the library on.
    fn may_have_properties(&self) -> bool {
        let mut imports = self.outlines.iter().flat_map(|outline| &outline.imports);
        imports.any(|import| text::quote(import) == PROPERTY_LIBRARY)
    }

    fn test_options(&self) -> TestOptions {
        let mut options = TestOptions::default();
        // What is half typed must not touch a file.
        options.performs_actions = false;
        // This leaves out the tests of contracts, for which counterexamples were looked for already.
        let definitions = self.outlines.iter().flat_map(|outline| &outline.definitions);
        options.only = definitions.map(|it| it.name.clone()).collect();
        options
    }
}
