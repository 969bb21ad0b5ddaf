//! The grammars that come with the parser. They are ordinary documents.

pub struct Builtin {
    /// As `opl parse` takes it.
    pub name: &'static str,
    pub title: &'static str,
    pub text: &'static str,
}

pub const BUILTINS: [Builtin; 4] = [
    Builtin { name: "json", title: "JSON", text: include_str!("grammars/json.opg") },
    Builtin { name: "xml", title: "XML", text: include_str!("grammars/xml.opg") },
    Builtin { name: "lua", title: "Lua 5.4", text: include_str!("grammars/lua.opg") },
    Builtin { name: "arithmetic", title: "Arithmetic", text: include_str!("grammars/arithmetic.opg") },
];

pub fn find(name: &str) -> Option<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.name == name)
}
