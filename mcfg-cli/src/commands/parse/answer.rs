//! What `mcfg parse` says about one input.

use mcfg_compiler::dynamic::Dynamic;
use mcfg_runtime::{Error, ErrorKind, Forest, Lattice, LatticeError, Parser, Tree};
use serde_json::{Value, json};

use super::{Output, Request};
use crate::input::Input;
use crate::output::{TooLarge, dot, json, svg};
use crate::report::Report;
use crate::status::{Failure, Status};

/// The most memory that the trees of `--best` may take, at this many bytes a node and one a byte.
const MOST_TREE_BYTES: usize = 1 << 30;
const NODE_BYTES: usize = 128;

/// What is printed for one input.
pub struct Answer {
    /// Whole lines, for standard output.
    pub text: String,
    pub reports: Vec<Report>,
    pub status: Status,
}

#[derive(Clone)]
pub struct Answerer {
    pub grammar: Dynamic,
    pub parser: Parser<Dynamic>,
    pub request: Request,
}

/// What an input turned out to be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Accept,
    Reject,
    /// A grammar with negation leaves it open.
    Undefined,
    /// A limit was passed before the answer was known.
    Limit,
}

impl Verdict {
    fn word(self) -> &'static str {
        match self {
            Self::Accept => "accept",
            Self::Reject => "reject",
            Self::Undefined => "undefined",
            Self::Limit => "limit",
        }
    }

    fn of(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Limit => Self::Limit,
            ErrorKind::Undefined => Self::Undefined,
            _ => Self::Reject,
        }
    }
}

/// The output for an accepted input, unless it would be too large.
type Rendered = Result<String, String>;

impl Answerer {
    pub fn answer(&mut self, input: Result<Input, Failure>) -> Answer {
        match input {
            Ok(mut input) => {
                let warning = input.warning.take();
                let mut answer = match self.request.lattice {
                    true => self.answer_lattice(&input),
                    false => self.answer_text(input),
                };
                answer.reports.splice(..0, warning);
                answer
            }
            Err(Failure::TooLong(report)) => self.too_large(report, "the input is too long"),
            Err(Failure::Fatal(report)) => failed(report),
            Err(Failure::Output(error)) => failed(Report::error(error)),
        }
    }

    fn answer_text(&mut self, mut input: Input) -> Answer {
        let Self { parser, request, .. } = self;
        if request.verbatim {
            input.make_verbatim();
        }
        let needs_forest = request.output == Output::Count || request.forest || request.trees() > 1;
        let parsed = input.parse(|text| match request.output {
            Output::Verdict => parser.recognize(text).map(|()| Ok(Verdict::Accept.word().into())),
            _ if needs_forest => parser.forest(text).map(|forest| request.render_forest(&forest)),
            _ => parser.parse(text).map(|tree| request.render_trees(vec![tree])),
        });
        let error = match parsed {
            Ok(rendered) => return self.accepted(rendered, &input),
            Err(error) => error,
        };
        let text = self.refusal(Verdict::of(&error), || json::error(&error, input.line));
        // A blank line keeps its place in the output, but is no sentence that has failed.
        if self.request.lines && input.text.trim().is_empty() {
            return Answer { text, reports: Vec::new(), status: Status::Accepted };
        }
        let report = input.rejection(&self.grammar, &error);
        Answer { text, reports: vec![report], status: Status::Rejected }
    }

    fn answer_lattice(&mut self, input: &Input) -> Answer {
        let lattice = match input.text.parse::<Lattice>() {
            Ok(lattice) => lattice,
            Err(error) => return failed(malformed(input, &error)),
        };
        let error = match self.parser.lattice_forest(&lattice) {
            Ok(forest) => return self.accepted(self.request.render_forest(&forest), input),
            Err(error) => error,
        };
        let report = Report::error(format!("{}: {}", input.name, error.message()));
        if error.kind() == ErrorKind::Unsupported {
            return failed(report);
        }
        let details = || json!({"message": error.message().to_string()});
        let text = self.refusal(Verdict::of(&error), details);
        Answer { text, reports: vec![report], status: Status::Rejected }
    }

    fn accepted(&self, rendered: Rendered, input: &Input) -> Answer {
        match rendered {
            Ok(text) => Answer { text: text + "\n", reports: Vec::new(), status: Status::Accepted },
            Err(message) => self.too_large(input.error(0..0, &message), &message),
        }
    }

    fn too_large(&self, report: Report, message: &str) -> Answer {
        let text = self.refusal(Verdict::Limit, || json!({"message": message}));
        Answer { text, reports: vec![report], status: Status::Rejected }
    }

    /// What is printed in place of the output for an input that was not accepted.
    fn refusal(&self, verdict: Verdict, details: impl FnOnce() -> Value) -> String {
        let word = verdict.word();
        match (self.request.output, verdict) {
            (Output::Count, Verdict::Reject) => "0\n".into(),
            (Output::Weight, Verdict::Reject) => "-inf\n".into(),
            (Output::Json, _) => format!("{{\"verdict\":\"{word}\",\"error\":{}}}\n", details()),
            (Output::Tree | Output::Dot | Output::Svg, _) if !self.request.lines => String::new(),
            _ => format!("{word}\n"),
        }
    }
}

fn failed(report: Report) -> Answer {
    Answer { text: String::new(), reports: vec![report], status: Status::Failed }
}

fn malformed(input: &Input, error: &LatticeError) -> Report {
    let mut lines = input.text.split_inclusive('\n');
    let start = lines.by_ref().take(error.line() - 1).map(str::len).sum();
    let length = lines.next().unwrap_or_default().trim_end().len();
    input.error(start..start + length, error.to_string().split_once(": ").unwrap_or_default().1)
}

impl Request {
    fn trees(&self) -> usize {
        self.best.map_or(1, |best| best.get())
    }

    fn render_forest(&self, forest: &Forest<'_>) -> Rendered {
        match self.output {
            Output::Verdict => Ok(Verdict::Accept.word().into()),
            Output::Count => Ok(forest.count().to_string()),
            Output::Dot if self.forest => self.picture(dot::forest(forest)),
            _ => {
                let mut bytes = 0;
                let admit = |tree: Tree<'_>| {
                    bytes += NODE_BYTES * tree.nodes().count() + tree.text().len();
                    let most = MOST_TREE_BYTES >> 20;
                    let refusal = || format!("the trees would pass the limit of {most} MiB");
                    (bytes <= MOST_TREE_BYTES).then(|| tree.into_owned()).ok_or_else(refusal)
                };
                let trees = forest.trees().take(self.trees()).map(admit);
                self.render_trees(trees.collect::<Result<_, _>>()?)
            }
        }
    }

    fn render_trees(&self, mut trees: Vec<Tree<'_>>) -> Rendered {
        if self.derived {
            trees = trees.iter().filter_map(Tree::derived).cloned().collect();
        }
        let each = |render: fn(&Tree<'_>) -> String, separator| {
            trees.iter().map(render).collect::<Vec<_>>().join(separator)
        };
        let separator = if self.lines { "\t" } else { "\n" };
        match self.output {
            Output::Dot => self.picture(dot::trees(&trees)),
            Output::Svg => self.picture(svg::trees(&trees)),
            Output::Json => {
                Ok(format!(r#"{{"verdict":"accept","trees":[{}]}}"#, each(json::tree, ",")))
            }
            Output::Weight => Ok(each(|tree| tree.log_weight().to_string(), separator)),
            _ => Ok(each(|tree| tree.to_string(), separator)),
        }
    }

    fn picture(&self, picture: Result<String, TooLarge>) -> Rendered {
        let picture = picture.map_err(|error| error.to_string())?;
        Ok(if self.lines { picture.replace('\n', " ") } else { picture })
    }
}
