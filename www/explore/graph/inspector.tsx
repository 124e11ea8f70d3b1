/** Controls for the selected link or agent. They reach every edit without a drag. */

import { attempt } from "../../state/notice.ts";
import { selectedAgent } from "../../state/screen.ts";
import { work } from "../../state/work.ts";
import { NumberField, Select } from "../../ui/fields.tsx";
import { rejoin, removeAgent } from "../edits/agents.ts";
import { findLink, setLinks, setWeight, toggleLink } from "../edits/network.ts";
import { scene } from "../run.ts";
import { selectedLink, tool } from "./state.ts";

const MOST_CHOICES = 200;

export function Inspector() {
  const [a, b] = selectedLink.value ?? [];
  if (a !== undefined && b !== undefined && (findLink(a, b) || findLink(b, a)))
    return <LinkInspector a={a} b={b} />;
  const agent = selectedAgent.value;
  return agent !== undefined && agent < work.value.agents ? <AgentInspector agent={agent} /> : null;
}

function LinkInspector({ a, b }: { a: number; b: number }) {
  const direction = (from: number, to: number) => {
    const link = findLink(from, to);
    return (
      <span
        class="group"
        title={`The weight that agent ${to + 1} gives to what it hears from agent ${from + 1}`}
      >
        <label class="group">
          <input
            type="checkbox"
            checked={Boolean(link)}
            onChange={() => attempt(() => toggleLink(from, to, true))}
          />
          {from + 1}→{to + 1}
        </label>
        {link && (
          <NumberField
            label={`Weight from ${from + 1} to ${to + 1}`}
            value={link.weight}
            onChange={(weight) => setWeight(from, to, weight)}
          />
        )}
      </span>
    );
  };
  return (
    <div class="inspector group spread">
      {direction(a, b)}
      {direction(b, a)}
      <button type="button" onClick={() => attempt(() => setLinks(a, b, false, false))}>
        Cut
      </button>
    </div>
  );
}

function AgentInspector({ agent }: { agent: number }) {
  const isPresent = scene.value?.present.includes(agent);
  const others = Array.from(
    { length: Math.min(MOST_CHOICES, work.value.agents) },
    (_, other) => other,
  ).filter((other) => other !== agent);
  const choice = (other: number) => [
    `to ${other}`,
    `${findLink(agent, other) ? "Cut from" : "Link to"} ${other + 1}`,
  ];
  const choices: Record<string, string> = { none: "Link or cut…", ...Object.fromEntries(others.map(choice)) };
  return (
    <div class="inspector group spread">
      <b>Agent {agent + 1}</b>
      <Select
        label="Link or cut"
        value="none"
        options={choices}
        onChange={(name) => toggleLink(agent, Number(name.slice(3)), tool.value === "one")}
      />
      <button
        type="button"
        disabled={work.value.agents === 1}
        onClick={() => attempt(() => (isPresent ? removeAgent(agent) : rejoin(agent)))}
      >
        {isPresent ? "Remove" : "Bring back"}
      </button>
    </div>
  );
}
