// A content as it came, with its problems listed and marked at their places.

import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Badge } from "../../parts/badge.js";
import { nameOfCharacter, UNSEEN, visible } from "../../parts/format.js";
import { Empty, Panel } from "../../parts/layout.js";
import { words } from "../../words/dictionary.js";
import { type ContentLine, linesOf, locate, type Problem, type RawContent, type TextRange } from "./places.js";

interface Mark extends TextRange {
  readonly problem: Problem;
  readonly isChosen: boolean;
}

const toneOf = (problems: readonly Problem[]): "bad" | "warn" =>
  problems.some(({ severity }) => severity === "error") ? "bad" : "warn";

/** The names are drawn by the style sheet, so that copying the text leaves them behind. */
function withControlsShown(text: string): ComponentChildren {
  // Splitting on a captured pattern puts the matches at the odd places.
  return text.split(UNSEEN).map((part, index) => {
    if (index % 2 === 0) return part;
    return [<span key={index} class="control" data-name={nameOfCharacter(part)} />, part === "\n" && part];
  });
}

function marked(text: string, marks: readonly Mark[]): ComponentChildren {
  if (marks.length === 0) return withControlsShown(text);
  const problems = marks.map(({ problem }) => problem);
  const title = problems.map(({ severity, message }) => `${words.severity[severity]}: ${visible(message)}`).join("\n");
  return (
    <mark class={toneOf(problems)} title={title} aria-current={marks.some(({ isChosen }) => isChosen)}>
      {withControlsShown(text)}
    </mark>
  );
}

/** Marks may overlap, so the line is cut at the edges of them all. */
function markedLine({ number, text, ending }: ContentLine, marks: readonly Mark[]): VNode {
  const edges = [...new Set([0, text.length, ...marks.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
  const pieces = edges.map((edge, index) =>
    marked(
      text.slice(edge, edges[index + 1]),
      marks.filter(({ from, to }) => from === edge || (from < edge && edge < to)),
    ),
  );
  const tone = marks.length > 0 ? toneOf(marks.map(({ problem }) => problem)) : "";
  return (
    <span key={number} class={`line ${tone}`} data-number={number}>
      {pieces}
      {withControlsShown(ending)}
    </span>
  );
}

interface ProblemListProps {
  readonly problems: readonly Problem[];
  readonly ranges: readonly (TextRange | null)[];
  readonly isCut: boolean;
  readonly chosen: number | undefined;
  onChoose(index: number): void;
}

function ProblemList({ problems, ranges, isCut, chosen, onChoose }: ProblemListProps): VNode {
  return (
    <ul class="problems">
      {problems.map((problem, index) => (
        <li key={index}>
          <Badge tone={toneOf([problem])}>{words.severity[problem.severity]}</Badge>
          <span>{visible(problem.message)}</span>
          {ranges[index] ? (
            <button type="button" class="quiet" aria-pressed={index === chosen} onClick={() => onChoose(index)}>
              {words.decoded.place(problem.place ?? "")}
            </button>
          ) : (
            <span class="muted">
              {words.decoded.place(visible(problem.place ?? null))} {problem.place && isCut && words.decoded.beyond}
            </span>
          )}
        </li>
      ))}
    </ul>
  );
}

interface ContentProps {
  readonly content: RawContent | null;
  readonly problems: readonly Problem[];
  readonly isWithheld: boolean;
}

export function Content({ content, problems, isWithheld }: ContentProps): VNode {
  // An object, so that choosing the same problem again scrolls back to it.
  const [choice, setChoice] = useState<{ index: number }>();
  const frame = useRef<HTMLPreElement>(null);
  const { ranges, shown } = useMemo(() => {
    const lines = content ? linesOf(content) : [];
    const ranges = problems.map((problem) => content && locate(problem, content, lines));
    const marks = problems.flatMap((problem, index) => {
      const range = ranges[index];
      return range ? { ...range, problem, isChosen: index === choice?.index } : [];
    });
    const marksOn = (index: number): Mark[] => marks.filter(({ lineIndex }) => lineIndex === index);
    return { ranges, shown: lines.map((line, index) => markedLine(line, marksOn(index))) };
    // Every poll brings the same problems as new objects.
  }, [content?.data, JSON.stringify(problems), choice, words]);
  useLayoutEffect(() => {
    frame.current?.querySelector('[aria-current="true"]')?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [choice]);

  return (
    <>
      {problems.length > 0 && (
        <Panel title={words.item.problems}>
          <ProblemList
            problems={problems}
            ranges={ranges}
            isCut={content?.isCut ?? false}
            chosen={choice?.index}
            onChoose={(index) => setChoice({ index })}
          />
        </Panel>
      )}
      <Panel title={words.item.content}>
        {content ? (
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
          <pre ref={frame} class={`content ${content.form}`} tabIndex={0}>
            {shown}
          </pre>
        ) : (
          <Empty text={isWithheld ? words.item.withheld : words.item.noContent} />
        )}
        {content?.isCut && <footer class="muted">{words.item.cut}</footer>}
      </Panel>
    </>
  );
}
