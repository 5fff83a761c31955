//! The contest's output format.

use std::io::{self, Write};

use super::numbers::{NotANumber, Numbers, Row, RowWriter};
use super::{FormatError, text};
use crate::model::{EdgeId, Instance, NodeId, Path, Plan};

impl Plan {
    /// Reads the contest's output format. Whether the plan keeps the rules is for
    /// [`check`](crate::check()) to say.
    pub fn parse(bytes: &[u8], instance: &Instance) -> Result<Self, FormatError> {
        PlanFile::parse(bytes, instance).map(|file| file.plan).map_err(|broken| broken.error)
    }

    /// Writes the contest's output format.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = RowWriter::new(out);
        out.row([self.added.len() as u32])?;
        for original in &self.added {
            out.row([original.0])?;
        }
        for Path { channel, edges, amplifiers } in &self.paths {
            let start = [*channel, edges.len() as u32, amplifiers.len() as u32];
            let (edges, nodes) = (edges.iter().map(|e| e.0), amplifiers.iter().map(|a| a.0));
            out.row(start.into_iter().chain(edges).chain(nodes))?;
        }
        out.finish()
    }
}

/// A plan, and the line on which each of its parts starts.
#[derive(Default)]
pub(crate) struct PlanFile {
    pub plan: Plan,
    pub count_line: usize,
    pub added_lines: Vec<usize>,
    pub path_lines: Vec<usize>,
}

/// Text that is not a plan.
pub(crate) struct Malformed {
    pub error: FormatError,
    /// The counts that the text does not live up to, and their line. They may break a rule
    /// themselves, which the judge would see first.
    pub declared: Option<(Declared, usize)>,
}

/// Counts that announce the numbers after them.
#[derive(Clone, Copy)]
pub(crate) enum Declared {
    Added(u32),
    Path { index: usize, service: usize, edges: u32, amplifiers: u32 },
}

impl PlanFile {
    pub fn parse(bytes: &[u8], instance: &Instance) -> Result<Self, Malformed> {
        let text = text::decode(bytes);
        let numbers = Numbers::new(&text);
        let mut reader = Reader { numbers: numbers.clone(), file: Self::default(), declared: None };
        match reader.read(instance) {
            Ok(()) => Ok(reader.file),
            Err(error) => Err(misshapen_row(numbers.rows(), instance)
                .filter(|cause| cause.error.line() <= error.line())
                .unwrap_or(Malformed { error, declared: reader.declared })),
        }
    }
}

/// What was found, and the part of a path that should have been there.
type Missing<'a> = (NotANumber<'a>, &'static str);

struct Reader<'a> {
    numbers: Numbers<'a>,
    file: PlanFile,
    declared: Option<(Declared, usize)>,
}

impl<'a> Reader<'a> {
    fn read(&mut self, instance: &Instance) -> Result<(), FormatError> {
        self.read_added()?;
        for (index, service) in instance.path_services().enumerate() {
            let path = self.read_path(index, service).map_err(|(found, part)| {
                let total = instance.path_count();
                let what = format!("{part} of service {service} (path {} of {total})", index + 1);
                of_service(self.numbers.unexpected(found, what), service)
            })?;
            self.file.plan.paths.push(path);
        }
        let Plan { added, paths } = &self.file.plan;
        self.numbers.finish(format_args!("Y = {} edges and R = {} paths", added.len(), paths.len()))
    }

    fn read_added(&mut self) -> Result<(), FormatError> {
        let Self { numbers, file, declared } = self;
        let count = numbers.number();
        let count = count.map_err(|found| numbers.unexpected(found, "Y, the added edges"))?;
        file.count_line = numbers.line();
        *declared = Some((Declared::Added(count), file.count_line));
        for index in 0..count {
            let original = numbers.number().map_err(|found| {
                numbers.unexpected(found, format_args!("added edge {} of Y = {count}", index + 1))
            })?;
            file.plan.added.push(EdgeId(original));
            file.added_lines.push(numbers.line());
        }
        Ok(())
    }

    fn read_path(&mut self, index: usize, service: usize) -> Result<Path, Missing<'a>> {
        let channel = self.number("the channel")?;
        let line = self.numbers.line();
        self.file.path_lines.push(line);
        let edges = self.number("the edge count")?;
        let amplifiers = self.number("the amplifier count")?;
        self.declared = Some((Declared::Path { index, service, edges, amplifiers }, line));
        let edges = self.list(edges, "an edge", EdgeId)?;
        let amplifiers = self.list(amplifiers, "an amplifier", NodeId)?;
        Ok(Path { channel, edges, amplifiers })
    }

    #[inline]
    fn number(&mut self, part: &'static str) -> Result<u32, Missing<'a>> {
        self.numbers.number().map_err(|found| (found, part))
    }

    fn list<T>(
        &mut self,
        count: u32,
        part: &'static str,
        id: impl Fn(u32) -> T,
    ) -> Result<Vec<T>, Missing<'a>> {
        let mut list = Vec::with_capacity(self.numbers.capacity_for(count));
        for _ in 0..count {
            list.push(id(self.number(part)?));
        }
        Ok(list)
    }
}

fn of_service(mut error: FormatError, service: usize) -> FormatError {
    error.service = Some(service);
    error
}

/// In a file that keeps to one row a line, the first line that has too few or too many numbers.
fn misshapen_row(
    mut rows: impl Iterator<Item = Row> + Clone,
    instance: &Instance,
) -> Option<Malformed> {
    let first = rows.next().filter(|row| row.words == 1)?;
    let count = first.start[0]?;
    let listed = rows.clone().take_while(|row| row.words == 1).count();
    let paths = rows.skip(listed);
    let promised = |row: &Row| Some(3 + row.start[1]? as usize + row.start[2]? as usize);
    let whole = paths.clone().filter(|row| promised(row) == Some(row.words)).count();
    if whole == 0 || 2 * whole < paths.clone().count() {
        return None;
    }
    if listed != count as usize {
        let reason = format!("Y is {count}, expected {listed}, the added edges listed below it");
        let declared = Some((Declared::Added(count), first.line));
        return Some(Malformed { error: FormatError::new(first.line, reason), declared });
    }
    let mut paths = paths.zip(instance.path_services()).enumerate();
    let (index, (row, service)) = paths.find(|(_, (row, _))| promised(row) != Some(row.words))?;
    let (edges, amplifiers) = (row.start[1]?, row.start[2]?);
    let reason = format!(
        "service {service}: {} values, expected {}: p m n, then m = {edges} edges and \
         n = {amplifiers} amplifiers",
        row.words,
        promised(&row)?,
    );
    let declared = Some((Declared::Path { index, service, edges, amplifiers }, row.line));
    Some(Malformed { error: of_service(FormatError::new(row.line, reason), service), declared })
}
