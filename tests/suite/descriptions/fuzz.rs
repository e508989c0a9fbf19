//! Mutated descriptions and calls never crash or hang the program.

use fastrand::Rng;

use super::catalog;
use crate::support::run_goal;
use crate::verdicts::{clauses, facts, prelude_files};

const WORDS: &str = "self loop void path path_1 path_n chain circuit clique product symmetric_product grid narc nvertex \
    ncc nscc nsource nsink ntree min_ncc range_nscc max_drg min_od distance order path_from_to sum prod range minval \
    sum_weight_arc acyclic one_succ for_all cc succ pred all_vertices path_length int dvar atom sint svar list term \
    collection var key size abs min card_set maxint minint required require_at_least distinct same_size in_attr call \
    combine foreach graph true alldifferent lex_less";
const NUMBERS: &str = "0 1 2 3 7 64 100000 1152921504606846976 9223372036854775807";
const RELATIONS: &str = r"= =\= < =< > >= #= #\= #< #>=";
const OPERATORS: &str = r"+ - * / // mod rem ^";
const CONNECTIVES: &str = r"#/\ #\/ #=> #<=>";
const TERMS: &str = "_ [] {} (-1) 1.5 \"text\" {1,2} [1,2] {var-1} [[]] (1..3) maxint";

const DRIVER: &str = "
    attempt(Goal) :- catch(call_with_time_limit(20, Goal), error(_, _), true) -> true ; true.
    exercise(Call) :-
        attempt(with_output_to(string(_), graph_check(Call))),
        term_variables(Call, Xs),
        forall(member(P, [generate_and_test, direct, compiled]),
               attempt((domain(Xs, -1, 3), graph_global(Call, [propagator(P)]), labeling([], Xs)))),
        write('.').\n";

fn pick<'a>(choices: &'a str, rng: &mut Rng) -> &'a str {
    rng.choice(choices.split(' ').collect::<Vec<_>>()).unwrap()
}

/// Runs of letters, of symbols and of spaces, and single punctuation marks.
fn tokens(text: &str) -> Vec<&str> {
    let class = |byte: &u8| (byte.is_ascii_alphanumeric() || b"_'".contains(byte), b" ()[]{},;".contains(byte));
    let runs = text.as_bytes().chunk_by(|a, b| class(a) == class(b) && !class(a).1);
    runs.map(|run| std::str::from_utf8(run).unwrap()).collect()
}

/// The tokens from `start` to the end of the argument in which it stands.
fn argument(tokens: &[&str], start: usize) -> std::ops::Range<usize> {
    let mut depth = 0;
    let within = tokens[start..].iter().take_while(|&&token| {
        depth += i32::from("([{".contains(token)) - i32::from(")]}".contains(token));
        depth > 0 || depth == 0 && !",;".contains(token)
    });
    start..start + within.count()
}

/// Changes one token into another of its kind, or one argument, so that the text mostly stays readable.
fn mutated(text: &str, rng: &mut Rng) -> String {
    let mut tokens = tokens(text);
    let starts: Vec<usize> = (1..tokens.len()).filter(|&place| "([{,;".contains(tokens[place - 1])).collect();
    if rng.u8(..4) == 0 {
        let [target, source] = [(); 2].map(|()| argument(&tokens, *rng.choice(&starts).unwrap()));
        let replacement = if rng.bool() { tokens[source].to_vec() } else { vec![pick(TERMS, rng)] };
        tokens.splice(target, replacement);
        return tokens.concat();
    }
    loop {
        let (place, other) = (rng.usize(1..tokens.len()), *rng.choice(&tokens).unwrap());
        let token = tokens[place];
        let family = [RELATIONS, OPERATORS, CONNECTIVES].into_iter().find(|all| all.split(' ').any(|own| own == token));
        let both = |test: fn(char) -> bool| token.starts_with(test) && other.starts_with(test);
        tokens[place] = match family {
            Some(family) if tokens[place - 1] == " " => pick(family, rng),
            _ if token.starts_with(char::is_numeric) => pick(NUMBERS, rng),
            _ if both(char::is_uppercase) || both(|first| first == '\'') => other,
            _ if both(char::is_lowercase) => [other, pick(WORDS, rng)][rng.usize(..2)],
            _ => continue,
        };
        return tokens.concat();
    }
}

/// The call, now and then mutated, with up to two integers turned into variables.
fn varied(call: &str, rng: &mut Rng) -> String {
    let call = if rng.u8(..4) == 0 { mutated(call, rng) } else { call.to_owned() };
    let mut tokens = tokens(&call);
    let numbers: Vec<usize> = (0..tokens.len()).filter(|&place| tokens[place].starts_with(char::is_numeric)).collect();
    for _ in 0..rng.u8(..3) {
        rng.choice(&numbers).inspect(|&&place| tokens[place] = pick("_X _Y", rng));
    }
    tokens.concat()
}

/// `FUZZ_SEED` tries other mutations than the usual ones.
fn rng() -> Rng {
    Rng::with_seed(std::env::var("FUZZ_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

/// Returns how many calls were made.
fn survives(program: &str) -> usize {
    let run = run_goal(&format!("{DRIVER}{program}"), "true");
    let harm =
        run.errors.split("\n!").find(|error| error.contains("panicked") || error.contains("time_limit_exceeded"));
    assert_eq!(harm, None);
    assert!(matches!(run.status, 0 | 2), "{}", run.errors);
    run.output.matches('.').count()
}

#[test]
fn mutated_descriptions_in_the_papers_notation_do_no_harm() {
    let (mut rng, mut made, mut asked) = (rng(), 0, 0);
    for (_, text) in prelude_files() {
        let mut program = String::new();
        for (description, example) in facts(&text, "global").iter().zip(facts(&text, "example")) {
            for _ in 0..12 {
                let (description, call) = (mutated(description, &mut rng), varied(&example, &mut rng));
                program += &format!("graphfd:global({description}).\n:- exercise({call}).\n");
                asked += 1;
            }
        }
        made += survives(&program);
    }
    assert!(made > asked * 3 / 4, "only {made} of {asked} calls ran");
}

#[test]
fn mutated_descriptions_in_the_catalogs_notation_do_no_harm() {
    let (mut rng, mut program) = (rng(), String::new());
    let sound = clauses(catalog::FACTS.split_once("ctr_date").map(|(_, rest)| rest).unwrap());
    for round in 0..600 {
        let call = rng.choice(catalog::CALLS).unwrap().0;
        let name = call.split('(').next().unwrap();
        let mut facts: Vec<_> = sound.iter().filter(|fact| fact.contains(&format!("({name},"))).cloned().collect();
        let place = rng.usize(..facts.len());
        facts[place] = mutated(&facts[place], &mut rng);
        let text = format!("{}.\n:- exercise({}).\n", facts.join(".\n"), varied(call, &mut rng));
        program += &text.replace(&format!("({name}"), &format!("({name}{round}"));
    }
    assert!(survives(&program) > 450);
}
