//! Programs of 1,000 procedures, each with at least ten blocks if its call is counted.

use crate::programs::MARK;

const COUNT: usize = 1_000;

pub fn all() -> [(&'static str, String); 4] {
    [
        ("each called once, with `val` and `res`", with_results()),
        ("each calling the next", functions(|i| i + 1, |_| String::new())),
        ("each calling itself", functions(|i| i, |i| format!("  g = g + f{i}(g);\n"))),
        ("each giving a constant", constants()),
    ]
}

fn with_results() -> String {
    let procedure = |i: usize| {
        let g = i % 40;
        format!(
            "proc p{i}(val a, b, res r) is\n  r := a + v{g};\n  while r < b do\n    r := r * 2 + a\n  od;\n  \
             if r > {i} then\n    v{g} := v{g} - r\n  fi;\n  r := r % b\nend;\n"
        )
    };
    let call = |i: usize| format!("call p{i}(x, v{}, x);\n", i % 37);
    let reads = each(40, |g| format!("read v{g};\n"));
    let all = each(40, |g| format!(" + v{g}"));
    format!("{}{reads}x := {MARK};\n{}print x{all}\n", each(COUNT, procedure), each(COUNT, call))
}

fn functions(callee: fn(usize) -> usize, call: fn(usize) -> String) -> String {
    // Where `main` calls each one too, that takes the place of these.
    let filler = if call(0).is_empty() { "  t = t * n;\n  g = t % 7;\n" } else { "" };
    let function = |i: usize| {
        let callee = callee(i) % COUNT;
        format!(
            "int f{i}(int n) {{\n  int t = n + g;\n{filler}  if (t > {i}) return f{callee}(t - 1);\n  return t;\n}}\n"
        )
    };
    let reads = each(10, |v| format!("  read v{v};\n"));
    let main = format!(
        "main() {{\n  read g;\n{reads}  g = g + f0({MARK});\n{}  print g;\n}}\n",
        each(COUNT, call)
    );
    each(COUNT, function) + &main
}

fn constants() -> String {
    let function = |i: usize| {
        format!(
            "int f{i}(int n) {{\n  int t = n + {i};\n  t = t * 2;\n  t = t - n;\n  t = t % 7;\n  return t;\n}}\n"
        )
    };
    let calls = each(COUNT, |i| format!("  x = f{i}(x);\n"));
    format!(
        "{}main() {{\n  var x;\n  x = 1;\n{calls}  print x + {MARK};\n}}\n",
        each(COUNT, function)
    )
}

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}
