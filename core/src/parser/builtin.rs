//! The grammars that come with the parser. They are ordinary documents.

pub struct Builtin {
    /// As `opl parse` takes it.
    pub name: &'static str,
    pub title: &'static str,
    pub text: &'static str,
    /// A short sentence.
    pub word: &'static str,
}

pub const BUILTINS: [Builtin; 4] = [
    Builtin {
        name: "json",
        title: "JSON",
        text: include_str!("grammars/json.opg"),
        word: r#"{"a": [1, 2, 3], "b": {"c": null}}"#,
    },
    Builtin {
        name: "xml",
        title: "XML",
        text: include_str!("grammars/xml.opg"),
        word: r#"<p>Hi <b id="x">you</b><br/></p>"#,
    },
    Builtin {
        name: "lua",
        title: "Lua 5.4",
        text: include_str!("grammars/lua.opg"),
        word: "local n = -1 if n < 0 then print(n) end",
    },
    Builtin {
        name: "arithmetic",
        title: "Arithmetic",
        text: include_str!("grammars/arithmetic.opg"),
        word: "-2 * (x - 1) - 3 ^ -y",
    },
];

pub fn find(name: &str) -> Option<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.name == name)
}
