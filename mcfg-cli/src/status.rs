//! How a command ends.

use std::io;
use std::process::ExitCode;

use crate::report::Report;

/// What a command gives.
pub type Outcome = Result<Status, Failure>;

/// How a command that ran to its end went. The worse of two is their `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Everything was accepted.
    #[default]
    Accepted = 0,
    /// Something was rejected.
    Rejected = 1,
    /// Something could not be tried, and that has been reported.
    Failed = 2,
}

/// Why a command stopped early.
#[derive(Debug)]
pub enum Failure {
    /// Bad usage, a bad grammar or a bad file.
    Fatal(Report),
    /// One input is past the limit. Those after it can still be read.
    TooLong(Report),
    /// The results could not be written.
    Output(io::Error),
}

impl Failure {
    /// A failure that is no more than its message.
    pub fn new(message: impl ToString) -> Self {
        Report::error(message).into()
    }
}

impl From<Report> for Failure {
    fn from(report: Report) -> Self {
        Self::Fatal(report)
    }
}

/// Errors in reading name their file, and so never come this way.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Reports a failure, and gives the status of the process.
pub fn exit_code(outcome: Outcome) -> ExitCode {
    let report = match outcome {
        Ok(status) => return ExitCode::from(status as u8),
        // The reader has all that it wants.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => Report::error(format!("cannot write the output: {error}")),
        Err(Failure::Fatal(report) | Failure::TooLong(report)) => report,
    };
    report.print();
    ExitCode::from(Status::Failed as u8)
}
