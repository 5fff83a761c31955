//! The `shorten` move: the cheapest route for one path over free channels.

use super::editor::Editor;

impl<const WORDS: usize> Editor<'_, WORDS> {
    pub(super) fn shorten(&mut self, path: usize) -> Option<()> {
        self.rip(path);
        self.insert(path)
    }
}
