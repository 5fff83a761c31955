//! What the page and the workbook are given.
