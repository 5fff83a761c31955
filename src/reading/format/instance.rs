//! The contest's input format.

use std::io::{self, Write};

use super::numbers::{Numbers, Row, RowWriter};
use super::{FormatError, text};
use crate::model::{Edge, Instance, InstanceError, NodeId, Reach, Service, limits};

/// The contest's limits on the header's N, M, T, R, P, D and H.
const CONTEST_MOST: [usize; 7] = [6_000, 6_000, 12_000, 42_000, 120, 1_000, 15];

/// A kind of row that the header counts.
struct Section {
    noun: &'static str,
    count: &'static str,
    columns: &'static [&'static str],
}

const EDGES: Section = Section { noun: "edge", count: "M", columns: &["s", "t", "d", "h"] };
const SERVICES: Section = Section { noun: "service", count: "T", columns: &["S", "T", "K"] };

impl Instance {
    /// Reads the contest's input format, in any of the forms that `docs/problem.md` lists.
    pub fn parse(bytes: &[u8]) -> Result<Self, FormatError> {
        let text = text::decode(bytes);
        let numbers = Numbers::new(&text);
        read(numbers.clone()).map_err(|error| misshapen_row(numbers.rows()).unwrap_or(error))
    }

    /// Writes the contest's input format.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = RowWriter::new(out);
        out.row(self.sizes().map(|size| size as u32))?;
        for Edge { ends: [a, b], length } in self.edges() {
            out.row([a.0, b.0, length.distance, length.hops])?;
        }
        for service in self.services() {
            out.row([service.source.0, service.target.0, service.paths])?;
        }
        out.finish()
    }
}

/// The numbers of `instance` that are above the contest's limits, in words.
pub(crate) fn beyond_contest_limits(instance: &Instance) -> Vec<String> {
    let fields = limits::SIZES.iter().zip(instance.sizes()).zip(CONTEST_MOST);
    fields
        .filter(|((_, value), most)| value > most)
        .map(|(((name, ..), value), most)| format!("{name} is {value}, above {most}"))
        .collect()
}

fn read(mut numbers: Numbers<'_>) -> Result<Instance, FormatError> {
    let [nodes, edges, services, paths, channels, distance, hops] = read_header(&mut numbers)?;
    let header_line = numbers.line();
    let (edges, edge_lines) = EDGES.read(&mut numbers, edges, |[s, t, distance, hops]| Edge {
        ends: [NodeId(s), NodeId(t)],
        length: Reach { distance, hops },
    })?;
    let (services, service_lines) = SERVICES.read(&mut numbers, services, |[s, t, paths]| {
        Service { source: NodeId(s), target: NodeId(t), paths }
    })?;
    numbers.finish(format_args!(
        "M = {} edges and T = {} services",
        edges.len(),
        services.len()
    ))?;

    let reach = Reach { distance, hops };
    let instance = Instance::new(nodes as usize, channels as usize, reach, edges, services)
        .map_err(|error| {
            let line = match error {
                InstanceError::Edge(index, _) => edge_lines[index],
                InstanceError::Service(index, _) => service_lines[index],
                InstanceError::Size(_) => header_line,
            };
            FormatError::new(line, error.to_string())
        })?;
    let sum = instance.path_count();
    if sum != paths as usize {
        let reason = format!("R is {paths}, expected {sum}, the sum of K over all services");
        return Err(FormatError::new(header_line, reason));
    }
    Ok(instance)
}

fn read_header(numbers: &mut Numbers<'_>) -> Result<[u32; 7], FormatError> {
    let mut header = [0; 7];
    for (value, (name, least, most)) in header.iter_mut().zip(limits::SIZES) {
        *value = numbers.number().map_err(|found| {
            numbers.unexpected(found, format_args!("{name} in the header `N M T R P D H`"))
        })?;
        if !(least..=most).contains(&(*value as usize)) {
            let reason =
                format!("{name} is {value}, expected {least} to {most}, fiberplan's limit");
            return Err(FormatError::new(numbers.line(), reason));
        }
    }
    Ok(header)
}

impl Section {
    /// The items and the line of each. Memory follows what is read, not what the header claims.
    fn read<const WIDTH: usize, T>(
        &self,
        numbers: &mut Numbers<'_>,
        total: u32,
        build: impl Fn([u32; WIDTH]) -> T,
    ) -> Result<(Vec<T>, Vec<usize>), FormatError> {
        let Self { noun, count, columns } = self;
        let read_row = |index| {
            let mut row = [0; WIDTH];
            for (value, column) in row.iter_mut().zip(*columns) {
                *value = numbers.number().map_err(|found| {
                    let what = format!("{column} of {noun} {index} ({count} = {total})");
                    numbers.unexpected(found, what)
                })?;
            }
            Ok((build(row), numbers.line()))
        };
        (0..total).map(read_row).collect()
    }
}

/// A missing or extra number shifts all that follow it, so the first symptom can be far from the
/// cause. In a file that keeps to one row a line, this finds the cause.
fn misshapen_row(mut rows: impl Iterator<Item = Row> + Clone) -> Option<FormatError> {
    let mut header = rows.next()?;
    // A header wrapped after R is whole. Its second line cannot be an edge, which has four numbers.
    if header.words == 4 && rows.clone().next().is_some_and(|row| row.words == 3) {
        header.words += rows.next()?.words;
    }
    let [Some(_), Some(edges), Some(services)] = header.start else { return None };
    let (usual, all) = rows.clone().fold((0, 0), |(usual, all), row| {
        (usual + usize::from(matches!(row.words, 3 | 4)), all + 1)
    });
    if header.words != limits::SIZES.len() {
        let cause = match header.words {
            4 => {
                ". Either the header is missing and this is the first edge, `s t d h`, or three of \
                 its numbers are. Start the file with all seven: the counts of nodes, edges, \
                 services, paths and channels, then the reach in distance and in hops"
            }
            5 | 6 => {
                ". Either the file is in an earlier round's format, or numbers have run together, \
                 as 10 and 5 have in `7 105 6 4 6 4`"
            }
            _ if 2 * usual > all => "",
            _ => return None,
        };
        let found = header.words;
        let reason = format!("the header has {found} numbers, expected 7: N M T R P D H{cause}");
        return Some(FormatError::new(header.line, reason));
    }
    if 2 * usual <= all {
        return None;
    }
    let expected = [(&EDGES, edges), (&SERVICES, services)]
        .into_iter()
        .flat_map(|(section, total)| (0..total).map(move |index| (section, index, total)));
    let (row, (Section { noun, count, columns }, index, total)) =
        rows.zip(expected).find(|(row, (section, ..))| row.words != section.columns.len())?;
    let reason = format!(
        "{} values, expected the {} of {noun} {index}: {} (the header says {count} = {total})",
        row.words,
        columns.len(),
        columns.join(" "),
    );
    Some(FormatError::new(row.line, reason))
}
