/** Markdown as elements. Nothing in it is taken for HTML, so any author's text is safe. */

import { Marked, type MarkedToken, type Token, type TokenizerExtension, type Tokens } from "marked";
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { Tex } from "./tex.tsx";

/** As in Pandoc, so that "from $5 to $7" stays text. */
const MATHS = /^\$\$([^$]+)\$\$|^\$(?!\s)([^$\n]*[^$\s])\$(?!\d)/;

const maths: TokenizerExtension = {
  name: "maths",
  level: "inline",
  start: (source) => source.indexOf("$"),
  tokenizer(source) {
    const [raw, displayed, inline] = MATHS.exec(source) ?? [];
    return raw ? { type: "maths", raw, text: displayed ?? inline } : undefined;
  },
};

const reader = new Marked({ extensions: [maths] });

/** The anchor of a heading or of a table's row, as GitHub makes it. */
const slugOf = (text: string) =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, "")
    .replaceAll(" ", "-");

/** Draws a link that stays on the site, or returns nothing to leave its words plain. */
type LocalLink = (href: string, words: ComponentChildren) => ComponentChildren;

function render(tokens: Token[] = [], local?: LocalLink): ComponentChildren {
  const inner = (token: { tokens?: Token[] }) => render(token.tokens, local);
  const table = ({ header, rows }: Tokens.Table) => (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <div class="wide-table" tabIndex={0}>
      <table class="figures-table">
        <thead>
          <tr>{header.map((cell) => (cell.text ? <th>{inner(cell)}</th> : <td />))}</tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr data-anchor={slugOf(row[0]?.text ?? "")}>
              {row.map((cell) => (
                <td>{inner(cell)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
  const element = (token: MarkedToken): ComponentChildren => {
    switch (token.type) {
      case "heading": {
        const Heading = token.depth < 2 ? "h3" : token.depth < 3 ? "h4" : "h5";
        return <Heading data-anchor={slugOf(token.text)}>{inner(token)}</Heading>;
      }
      case "paragraph":
        return <p>{inner(token)}</p>;
      case "blockquote":
        return <blockquote>{inner(token)}</blockquote>;
      case "list": {
        const List = token.ordered ? "ol" : "ul";
        return (
          <List>
            {token.items.map((item) => (
              <li>{inner(item)}</li>
            ))}
          </List>
        );
      }
      case "table":
        return table(token);
      case "code":
        return <pre>{token.text}</pre>;
      case "strong":
        return <b>{inner(token)}</b>;
      case "em":
        return <i>{inner(token)}</i>;
      case "codespan":
        return <code>{token.text}</code>;
      case "br":
        return <br />;
      case "link":
        if (!/^(https?|mailto):/i.test(token.href)) return local?.(token.href, inner(token)) ?? inner(token);
        return (
          <a href={token.href} target="_blank" rel="noopener noreferrer">
            {inner(token)}
          </a>
        );
      case "text":
        return token.tokens ? inner(token) : token.text;
      case "escape":
      case "image":
        return token.text;
      case "space":
      case "def":
        return null;
      default:
        return token.raw;
    }
  };
  return tokens.map((token) =>
    token.type === "maths" ? (
      <span class={token.raw.startsWith("$$") ? "displayed" : undefined}>
        <Tex tex={String(token.text)} />
      </span>
    ) : (
      element(token as MarkedToken)
    ),
  );
}

export function Prose({ text, local }: { text: string; local?: LocalLink }) {
  return <div class="markdown">{useMemo(() => render(reader.lexer(text), local), [text])}</div>;
}

/** The same within a line. */
export function Phrase({ text }: { text: string }) {
  return <>{render(reader.Lexer.lexInline(text, reader.defaults))}</>;
}
