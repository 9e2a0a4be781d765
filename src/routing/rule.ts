// What the rest of the switch tells routing about its links, and what it gets back about a table. Plain data.

export interface LinkFacts {
  name: string;
  centre: string | null;
  /** Of its centre's sockets, this is the one for binary data, and so for BI messages. */
  isBinary?: boolean;
  /** The link has an `in`. */
  receives: boolean;
  /** Its `type` is only for messages. */
  out: { type: string; carriesFiles: boolean } | null;
}

export interface Rule {
  file: string;
  line: number;
  /** As written, without its comment. */
  text: string;
  deny: boolean;
}

/** Holds all that an item needs of its rule, so that none of it is looked up or made while traffic flows. */
export interface LoadedRule extends Rule {
  /** Its position in the tables. No two rules share one, but some positions are unused. */
  order: number;
  /** How a stored item names it: `FILE:LINE TEXT`. */
  citation: string;
}

export const asWritten = ({ file, line, text, deny }: Rule): Rule => ({ file, line, text, deny });

export interface Diagnostic {
  severity: "error" | "warning";
  file: string;
  /** 0 stands for the file as a whole. */
  line: number;
  message: string;
}
