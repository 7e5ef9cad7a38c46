//! What users may write in their files, and how each mistake is refused.

mod files;
mod panel_files;
mod replay;
