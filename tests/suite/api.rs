//! The Rust API.

use graphfd::Solver;

#[test]
fn solutions_come_on_demand_and_a_dropped_query_leaves_nothing() {
    let mut solver = Solver::new();
    let endless = solver.query("between(1, inf, X)").unwrap();
    let first: Vec<_> = endless.take(3).map(|solution| solution.unwrap().get("X").unwrap().as_integer()).collect();
    assert_eq!(first, [Some(1), Some(2), Some(3)]);
    assert_eq!(solver.query("member(X, [a,b])").unwrap().count(), 2);
}

#[test]
fn a_solution_gives_its_terms_and_says_whether_it_is_decided() {
    let mut solver = Solver::new();
    let solution = solver.query("T = f([1,a]), [X,Y] ins 1..3, X #< Y").unwrap().next().unwrap().unwrap();
    let (name, arguments) = solution.get("T").unwrap().as_term().unwrap();
    let items: Vec<_> = arguments[0].as_list().unwrap().iter().map(ToString::to_string).collect();
    assert_eq!((name, items), ("f", vec!["1".to_string(), "a".to_string()]));
    assert_eq!(solution.to_string(), "T = f([1,a]), X in 1..2, Y in 2..3");
    assert_eq!(
        (solution.is_decided(), solution.get("X").unwrap().as_integer(), solution.get("Z")),
        (false, None, None)
    );
}

#[test]
fn faults_are_errors_and_the_rest_is_loaded() {
    let mut solver = Solver::new();
    let error = solver.load_text("p(1).\np(2 3).\np(4).").unwrap_err().to_string();
    assert!(error.starts_with("text 1:2:5: syntax error"), "{error}");
    assert_eq!(solver.query("p(_)").unwrap().count(), 2);
    assert!(solver.query("p(").is_err());
    let outcomes: Vec<_> = solver.query("p(X), X > a").unwrap().map(|it| it.unwrap_err().to_string()).collect();
    assert_eq!(outcomes, [">/2: expected a number, but found a"]);
}

#[test]
fn loading_a_file_again_replaces_its_clauses() {
    let (mut solver, folder) = (Solver::new(), tempfile::tempdir().unwrap());
    let path = folder.path().join("facts.pl");
    for (text, count) in [("p(1). p(2).", 2), ("p(3).", 1)] {
        std::fs::write(&path, text).unwrap();
        solver.load_file(&path).unwrap();
        assert_eq!(solver.query("p(_)").unwrap().count(), count);
    }
}
