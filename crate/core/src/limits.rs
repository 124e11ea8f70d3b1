//! The sizes beyond which input is refused, before anything is allocated for it.

pub const AGENTS: usize = 10_000;
pub const DIMENSION: usize = 10_000;
/// For methods in which each agent factors a d × d matrix in every round.
pub const MATRIX_DIMENSION: usize = 300;
pub const MEMORY_LENGTH: usize = 10_000;
pub const ROUNDS: usize = 10_000_000;
pub const METHODS: usize = 1000;
pub const FORMULA_LENGTH: usize = 10_000;
pub const FORMULA_DEPTH: usize = 200;
/// Numbers, variables and operations once its sums are written out: of one formula, and of all.
pub const FORMULA_PARTS: usize = 300_000;
pub const PROBLEM_PARTS: usize = 20_000_000;
pub const LINK_BYTES: usize = 2_000_000;
/// The largest file that is read.
pub const FILE_BYTES: usize = 100_000_000;
/// LIBSVM is streamed from this length on, up to that, with lines of up to the first.
pub const STREAMED_BYTES: [usize; 2] = [8_000_000, 2_000_000_000];
/// The XML inside a workbook, which is several times as long as the same table in CSV.
pub const WORKBOOK_BYTES: usize = 300_000_000;
/// In a JSON file, each of which takes 32 bytes or more once it is read.
pub const JSON_VALUES: usize = 10_000_000;
pub const RUN_BYTES: f64 = 1.5e9;
/// The largest integer that JavaScript holds exactly.
pub const SEED: u64 = (1 << 53) - 1;
/// Of a study: in each condition, in one sweep, in all its sweeps together, and in all.
pub const SAMPLES: usize = 10_000;
pub const SWEEP_STEPS: usize = 200;
pub const CONDITIONS: usize = 10_000;
pub const STUDY_RUNS: usize = 1_000_000;
/// The most runs that one method gets to tune its parameters in.
pub const TUNING_RUNS: usize = 10_000;
/// In a graph file that is read or written, and the agents of a matrix that is written.
pub const GRAPH_LINKS: usize = 1_000_000;
pub const MATRIX_AGENTS: usize = 2000;
pub const TABLE_CELLS: usize = 5_000_000;
/// Of a LIBSVM file, whose zeros take no room.
pub const NON_ZEROS: usize = 80_000_000;
/// Of a rule: its characters, those of a name, the tokens in a line, and how deep brackets and
/// blocks go.
pub const RULE_LENGTH: usize = 10_000;
pub const RULE_NAME_LENGTH: usize = 32;
pub const RULE_LINE_TOKENS: usize = 300;
pub const RULE_DEPTH: usize = 40;
pub const RULE_BLOCKS: usize = 4;
pub const RULE_PARAMETERS: usize = 32;
pub const RULE_VARIABLES: usize = 64;
/// The calls that send, compress or remember. Each has a bit in a 64-bit mask.
pub const RULE_SITES: usize = 32;
/// The passes of one loop, and of all loops in a round together.
pub const RULE_REPEATS: usize = 1000;
pub const RULE_PASSES: usize = 10_000;
pub const TITLE_LENGTH: usize = 60;
