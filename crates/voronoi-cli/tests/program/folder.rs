//! Running the program.

use std::fs::{self, File};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A folder with `sites.csv`, in which to run the program.
pub(crate) struct Folder(pub(crate) TempDir);

impl Folder {
    pub(crate) fn with(sites: &str) -> Self {
        Self(TempDir::new().unwrap()).and("sites.csv", sites)
    }

    pub(crate) fn and(self, name: &str, contents: &str) -> Self {
        fs::write(self.0.path().join(name), contents).unwrap();
        self
    }

    pub(crate) fn command(&self, call: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_voronoi"));
        command.args(call.split_whitespace()).current_dir(self.0.path());
        command.stdin(File::open(self.0.path().join("sites.csv")).unwrap());
        command
    }

    /// Standard output and standard error of a call that exits with `code`.
    #[track_caller]
    pub(crate) fn run(&self, call: &str, code: i32) -> [String; 2] {
        let output = self.command(call).output().unwrap();
        let streams = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(code), "{call}: {}", streams[1]);
        streams
    }

    #[track_caller]
    pub(crate) fn text(&self, call: &str) -> String {
        let [out, messages] = self.run(call, 0);
        assert!(messages.lines().all(|line| line.starts_with("note: ")), "{messages}");
        out
    }

    #[track_caller]
    pub(crate) fn json(&self, call: &str) -> Value {
        serde_json::from_str(&self.run(call, 0)[0]).unwrap()
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    pub(crate) fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }
}

pub(crate) fn column(collection: &Value, name: &str) -> Value {
    let features = collection["features"].as_array().unwrap();
    features.iter().map(|feature| feature["properties"][name].clone()).collect()
}
