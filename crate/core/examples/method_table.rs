//! Prints the table in `docs/methods.md`.

fn main() {
    print!("{}", frodo_core::page::method_table());
}
