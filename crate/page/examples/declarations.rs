//! Writes the page's TypeScript declarations and the scenarios' JSON Schema to the two given paths.

use frodo_core::files::schema;
use frodo_page::typescript;

fn main() -> std::io::Result<()> {
    let texts = [typescript(), format!("{:#}\n", schema())];
    std::env::args().skip(1).zip(texts).try_for_each(|(path, text)| std::fs::write(path, text))
}
