use std::path::Path;

use serde_json::Value;

use crate::Document;
use crate::notation::encoding::decode;

#[test]
fn the_collected_files_are_read_as_expected() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/typed-grammars");
    let sorted = |rules: &Value| {
        let mut rules: Vec<String> = rules.as_array().unwrap().iter().map(Value::to_string).collect();
        rules.sort();
        rules
    };
    for line in std::fs::read_to_string(folder.join("expected.jsonl")).unwrap().lines() {
        let expected: Value = serde_json::from_str(line).unwrap();
        let file = expected["file"].as_str().unwrap();
        let text = decode(&std::fs::read(folder.join(file)).unwrap()).text;
        let found = crate::report::matrix(&Document::read(&text).expect(file)).unwrap().json;
        assert_eq!(
            (&found["start"], sorted(&found["rules"])),
            (&expected["start"], sorted(&expected["rules"])),
            "{file}"
        );
    }
}
