//! Prints the TypeScript declarations that the page is built against.

fn main() {
    print!("{}", frodo_core::page::typescript());
}
