//! Prints the table in `docs/methods.md`.

fn main() {
    print!("{}", frodo_page::method_table());
}
