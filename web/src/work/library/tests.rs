use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::work::storage::{self, Store};
use crate::work::testing::Memory;
use crate::work::{backup, saved};

fn tab(store: &Rc<Memory>) -> Library {
    Library::load(store.new_tab())
}

fn reload(library: &mut Library) {
    library.apply(Change::KeepStep);
    *library = Library::load(library.browser.clone());
}

fn named(name: &str) -> Work {
    Work::new(name, &format!("S -> {name}"), "")
}

fn two_tabs_on_one_document() -> (Rc<Memory>, Library, Library) {
    let store = Rc::default();
    let mut first = tab(&store);
    first.apply(Change::Open(named("one")));
    let second = tab(&store);
    (store, first, second)
}

fn names(library: &Library) -> Vec<&str> {
    library.documents.iter().map(|saved| &*saved.work.name).collect()
}

#[test]
fn changes_to_different_parts_make_one_document() {
    let (store, mut first, mut second) = two_tabs_on_one_document();
    first.apply(Change::Type("S -> one | more".into()));
    first.apply(Change::Act(Action::set("read.a", "yes")));
    first.apply(Change::Tests(vec!["x".into()]));
    second.apply(Change::Tests(vec!["y".into()]));
    second.apply(Change::Act(Action::set("read.b", "no")));
    let work = tab(&store).current().work.clone();
    assert_eq!((&*work.text, work.tests.concat()), ("S -> one | more", "xy".into()));
    assert_eq!((work.settings.get("read.a"), work.settings.get("read.b"), second.notice), ("yes", "no", None));
}

#[test]
fn a_clash_keeps_both_and_says_so() {
    let (store, mut first, mut second) = two_tabs_on_one_document();
    first.apply(Change::Type("S -> one | a".into()));
    second.apply(Change::Type("S -> one | b".into()));
    second.apply(Change::Type("S -> one | bb".into()));
    assert_eq!(names(&tab(&store))[..2], ["one (copy)", "one"]);
    assert!(second.notice.unwrap().contains("Both versions"));
}

#[test]
fn an_idle_tab_follows_the_edits_of_a_single_line() {
    let (_, mut first, mut second) = two_tabs_on_one_document();
    for text in ["S -> on", "S -> a on", "T -> a on"] {
        first.apply(Change::Type(text.into()));
        second.apply(Change::Refresh);
        assert_eq!((&*second.current().work.text, &second.notice), (text, &None));
    }
}

#[test]
fn a_link_is_stored_as_the_first_release_keeps_it() {
    let (store, ..) = two_tabs_on_one_document();
    assert!(tab(&store).current().is_edited);
}

#[test]
fn each_tab_comes_back_to_its_own_word() {
    let (_, mut first, mut second) = two_tabs_on_one_document();
    first.apply(Change::Act(Action::Word("a".into())));
    first.apply(Change::Act(Action::Step(1)));
    second.apply(Change::Act(Action::Word("b".into())));
    reload(&mut first);
    let work = &first.current().work;
    assert_eq!((&*work.word, work.step, work.tests.concat()), ("a", Some(1), "a".into()));
}

#[test]
fn a_full_store_gives_up_examples_and_then_warns() {
    let (store, mut library, _) = two_tabs_on_one_document();
    store.leave_room(Some(0));
    library.apply(Change::Type("S -> one | more".into()));
    assert_eq!((names(&tab(&store)), library.has_unsaved_work()), (vec!["one"], false));
    let long = "S -> one\n".repeat(500);
    library.apply(Change::Type(long.clone()));
    reload(&mut library);
    assert_eq!((&*library.current().work.text, library.has_unsaved_work()), (&*long, true));
}

#[test]
fn only_examples_are_forgotten_and_an_export_tells_them_apart() {
    let store = Rc::<Memory>::default();
    let released = r#"{"version":1,"content":{"id":"a","used":1.0,"is_edited":false,"work":{"name":"file"}}}"#;
    store.set(&saved::key("a"), released);
    let mut library = tab(&store);
    for number in 0..15 {
        library.apply(Change::OpenExample(named(&number.to_string())));
    }
    let mut elsewhere = tab(&Rc::default());
    elsewhere.apply(Change::Import(backup::read(&storage::encode(&library.backup())).unwrap()));
    for Backup { own, examples } in [library.backup(), elsewhere.backup()] {
        assert_eq!((own.len(), &*own[0].name, examples.len()), (1, "file", EXAMPLES_KEPT));
    }
}

#[test]
fn an_open_document_outlives_a_cleared_store() {
    let (store, mut library, _) = two_tabs_on_one_document();
    store.remove(&saved::key(&library.current().id));
    library.apply(Change::Refresh);
    assert_eq!(tab(&store).current().work, named("one"));
}

#[test]
fn a_later_version_is_left_untouched() {
    let (store, mut library, _) = two_tabs_on_one_document();
    let (key, later) = (saved::key(&library.current().id), r#"{"version":2,"content":0}"#);
    store.set(&key, later);
    library.apply(Change::Type("S -> mine".into()));
    assert!(!library.browser.save(&key, &0));
    assert_eq!((store.get(&key).as_deref(), &*tab(&store).current().work.text), (Some(later), "S -> mine"));
}

/// Entries in this format are in people's browsers: this test may never change.
#[test]
fn a_version_1_tab_opens() {
    let browser = Rc::<Memory>::default().new_tab();
    browser.tab.set("opl.place", r#"{"version":1,"content":{"id":"a","work":{"word":"w","step":2}}}"#);
    let unsaved = r#"{"version":1,"content":[{"based_on":null,"saved":{"id":"a","used":1.0,"is_edited":true,
        "is_example":false,"is_deleted":false,"origin":null,"work":{"text":"S -> a"}}}]}"#;
    browser.tab.set("opl.unsaved", unsaved);
    assert_eq!(Library::load(browser).current().work, Work { step: Some(2), ..Work::new("", "S -> a", "w") });
}

#[test]
fn undo_takes_back_a_run_of_keys_a_click_or_a_flip_but_not_another_tabs_edit() {
    let (_, mut library, mut other) = two_tabs_on_one_document();
    let state = |library: &Library| {
        let work = &library.current().work;
        format!("{}/{}", work.text, work.settings.get("read.a"))
    };
    library.apply(Change::Type("S -> one1".into()));
    library.apply(Change::Type("S -> one12".into()));
    library.apply(Change::Act(Action::set("read.a", "yes")));
    library.apply(Change::Act(Action::All(vec![Action::Replace("S -> x".into()), Action::set("read.a", "")])));
    for expected in ["S -> one12/yes", "S -> one12/", "S -> one/", "S -> one/"] {
        library.apply(Change::Undo);
        assert_eq!(state(&library), expected);
    }
    library.apply(Change::Redo);
    other.apply(Change::Refresh);
    other.apply(Change::Type("S -> one12 | theirs".into()));
    library.apply(Change::Refresh);
    library.apply(Change::Undo);
    assert_eq!((state(&library), library.can_undo()), ("S -> one12 | theirs/".into(), false));
}

#[test]
fn namesakes_get_different_labels() {
    let mut library = tab(&Rc::default());
    for (name, text, word) in [("", "S -> a", ""), (UNTITLED, "S -> b", "1"), (" ", "S -> b", "2")] {
        library.apply(Change::Open(Work::new(name, text, word)));
    }
    let labels: Vec<_> = library.documents[..3].iter().map(|saved| library.label(saved)).collect();
    assert_eq!(labels, ["Untitled 2: S -> b", "Untitled 1: S -> b", "Untitled: S -> a"]);
}

#[derive(Clone, Copy, Debug)]
enum Deed {
    AddLine,
    Paste,
    Word,
    Test,
    Flip,
    Rename,
    Undo,
    Step,
    Example,
    Link,
    Select,
    Delete,
    Restore,
    EmptyBin,
    Import,
    Reload,
    /// Nothing else tells a tab of the other's writes.
    Refresh,
    FillStore,
    FreeStore,
}

#[rustfmt::skip]
const DEEDS: &[Deed] = {
    use Deed::*;
    &[
        AddLine, AddLine, Paste, Word, Word, Test, Flip, Rename, Undo, Step, Example, Link, Select, Delete, Restore,
        EmptyBin, Import, Reload, Refresh, FillStore, FreeStore,
    ]
};

/// Each piece of work is a mark, such as `@12@`, that is written only once.
fn marks(work: &Work) -> BTreeSet<String> {
    storage::encode(work).split('@').skip(1).step_by(2).map(|mark| format!("@{mark}@")).collect()
}

fn all_marks(library: &Library) -> BTreeSet<String> {
    library.documents.iter().chain(&library.bin).flat_map(|saved| marks(&saved.work)).collect()
}

/// Does it, and keeps `owed` to the marks that the user has not knowingly given up.
fn perform(deed: Deed, pick: usize, mark: &str, library: &mut Library, store: &Memory, owed: &mut BTreeSet<String>) {
    let shown = library.current().work.clone();
    let id_in = |list: &[Rc<Saved>]| list.get(pick % list.len().max(1)).map_or(String::new(), |saved| saved.id.clone());
    let mut give_up = |work: &Work| owed.retain(|mark| !marks(work).contains(mark));
    let change = match deed {
        Deed::AddLine => Change::Type(format!("{}\nS -> {mark}", shown.text)),
        Deed::Paste => {
            give_up(&Work::new("", &shown.text, ""));
            Change::Type(format!("S -> {mark}"))
        }
        Deed::Word => {
            give_up(&Work::new("", "", &shown.word));
            Change::Act(Action::Word(mark.into()))
        }
        Deed::Rename => {
            give_up(&Work::new(&shown.name, "", ""));
            Change::Rename(mark.into())
        }
        Deed::Undo => {
            let mut undone = shown.clone();
            if let Some(state) = library.history().clone().travel(&shown, -1) {
                state.restore(&mut undone);
            }
            owed.retain(|mark| !marks(&shown).contains(mark) || marks(&undone).contains(mark));
            Change::Undo
        }
        Deed::EmptyBin => {
            for latest in library.bin.iter().filter_map(|saved| library.latest(&saved.id)) {
                if latest.is_deleted {
                    give_up(&latest.work);
                }
            }
            Change::EmptyBin
        }
        Deed::Test => Change::Tests([shown.tests, vec![mark.into()]].concat()),
        Deed::Flip => Change::Act(Action::set(&format!("read.{mark}"), "yes")),
        Deed::Step => Change::Act(Action::Step(pick)),
        Deed::Example => Change::OpenExample(named(&pick.to_string())),
        // All to one grammar, which is also an example's.
        Deed::Link => Change::Open(Work { word: mark.into(), ..named("0") }),
        Deed::Select => Change::Select(id_in(&library.documents)),
        Deed::Delete => Change::Delete(id_in(&library.documents)),
        Deed::Restore => Change::Select(id_in(&library.bin)),
        Deed::Import => {
            let mut backup = library.backup();
            backup.own.truncate(2);
            backup.own.push(Work { word: mark.into(), ..named("0") });
            Change::Import(backup)
        }
        Deed::Refresh => Change::Refresh,
        Deed::Reload => return reload(library),
        Deed::FillStore => return store.leave_room(Some(pick * 10)),
        Deed::FreeStore => return store.leave_room(None),
    };
    library.apply(change);
    use Deed::*;
    if matches!(deed, AddLine | Paste | Word | Test | Flip | Rename | Link | Import) {
        owed.insert(mark.to_owned());
    }
}

fn config() -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1963);
    }
    config
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn no_work_is_lost_over_two_tabs(
        deeds in prop::collection::vec((0..2_usize, prop::sample::select(DEEDS), 0..14_usize), 0..60),
    ) {
        let store = Rc::<Memory>::default();
        let (mut tabs, mut owed) = ([tab(&store), tab(&store)], BTreeSet::new());
        for (number, (which, deed, pick)) in deeds.into_iter().enumerate() {
            perform(deed, pick, &format!("@{number}@"), &mut tabs[which], &store, &mut owed);
            if !tabs.iter().any(Library::has_unsaved_work) {
                let stored = saved::all(&tabs[0].browser).iter().flat_map(|saved| marks(&saved.work)).collect();
                prop_assert!(owed.is_subset(&stored), "unstored without a warning: {:?}", owed.difference(&stored));
            }
        }
        store.leave_room(None);
        for library in &mut tabs {
            reload(library);
            prop_assert!(!library.has_unsaved_work());
        }
        let found = all_marks(&tab(&store));
        prop_assert!(owed.is_subset(&found), "lost: {:?}", owed.difference(&found).collect::<Vec<_>>());
    }
}
