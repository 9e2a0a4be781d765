// What a kind of link must define. The configuration is read through these definitions and the links are started from
// them. The rest of the switch sees only a side's traits, so it asks what a link can do and never what it is.

import type { z } from "zod";
import type { Decoders } from "../content/decoders.js";
import type { Aids } from "../formats/format.js";
import type { FileName } from "../message/names/file-name.js";
import type { LargeContentStore, QueueStore, RecordStore } from "../store/store.js";
import type { AlarmSink } from "../support/alarm.js";
import type { Clock } from "../support/clock.js";
import type { Log } from "../support/log.js";
import type { Address } from "../support/setting-values.js";
import type { Carrier } from "./carrier.js";
import type { Connection, Inbound, Receiver, TransportContext } from "./transport.js";

export interface LinkKind<In extends z.ZodRawShape = z.ZodRawShape, Out extends z.ZodRawShape = z.ZodRawShape> {
  /** The values of `type` in switch.yaml that choose this kind. */
  readonly types: readonly [string, ...string[]];
  readonly in?: InDefinition<In>;
  readonly out?: OutDefinition<Out>;
  readonly both?: BothDefinition<In, Out>;
}

/** Infers the type of each side's settings from its keys, for the other members of the definition. */
export function defineKind<In extends z.ZodRawShape, Out extends z.ZodRawShape>(
  kind: LinkKind<In, Out>,
): LinkKind<In, Out> {
  return kind;
}

/** Reads a path that is relative to switch.yaml, and makes it absolute. */
export type PathSchema = z.ZodType<string, unknown>;

/** A side's settings once they are read. They pass between threads, so they must be plain data. */
export type SettingsOf<Keys extends z.ZodRawShape> = z.output<z.ZodObject<Keys>> & { readonly type: string };

/** `key` is relative to the side, with dots between levels. An empty key stands for the side itself. */
export type Report = (key: string, message: string, severity?: "error" | "warning") => void;

interface SideDefinition<Keys extends z.ZodRawShape> {
  /** The side's keys in switch.yaml, apart from `type`, with their defaults. */
  settings(path: PathSchema): Keys;
  /** Reports what is wrong with settings whose keys are each valid. */
  check?(settings: SettingsOf<Keys>, report: Report): void;
}

export interface InDefinition<Keys extends z.ZodRawShape = z.ZodRawShape> extends SideDefinition<Keys> {
  traits?(settings: SettingsOf<Keys>): Partial<InTraits>;
  receive(settings: SettingsOf<Keys>, context: ReceiveContext): Inbound;
}

export interface OutDefinition<Keys extends z.ZodRawShape = z.ZodRawShape> extends SideDefinition<Keys> {
  /** False if only bulletins can leave this way. Tables are checked against it even when the settings are faulty. */
  readonly carriesFiles: boolean;
  /** Set by `defineProcessor`. Tables are checked against it in the same way. */
  readonly isProcessor?: boolean;
  traits?(settings: SettingsOf<Keys>): Partial<Omit<OutTraits, "carriesFiles" | "isProcessor">>;
  send(settings: SettingsOf<Keys>, context: SendContext): Carrier<Connection>;
}

/** For a kind whose two sides can share one connection. They do so when their `meetsPeerAt` traits are equal. */
export interface BothDefinition<In extends z.ZodRawShape, Out extends z.ZodRawShape> {
  /** Called for every link whose sides are both of this kind, sharing or not. Keys are relative to the link. */
  check?(inbound: SettingsOf<In>, out: SettingsOf<Out>, report: Report): void;
  /** Used instead of `receive` and `send`. The sides start and stop together, and the `Inbound` is stopped last. */
  share(
    inbound: SettingsOf<In>,
    out: SettingsOf<Out>,
    receiving: ReceiveContext,
    sending: SendContext,
  ): { readonly inbound: Inbound; readonly carrier: Carrier<Connection> };
}

interface SideTraits {
  /** Where the side's connection is made, in any words. Null if the side never shares its connection. */
  readonly meetsPeerAt: string | null;
  /** In a cluster, whether each node runs the side for itself or one node runs it for all. */
  readonly runsOn: "every node" | "one node";
  /** The addresses that the side listens on, each with the key that sets it. */
  readonly listensOn: readonly { readonly key: string; readonly address: Address }[];
  /** The local folder that the side takes files from or delivers them to. Its key must be `path`. */
  readonly folder: LocalFolder | null;
}

export interface LocalFolder {
  readonly path: string;
  /** Whether files are taken from its sub-folders too. */
  readonly takesSubfolders?: boolean;
  /** The absolute path of a sub-folder that all deliveries go into or below. */
  readonly fixedSubfolder?: string;
}

export interface InTraits extends SideTraits {
  /** Bulletins arrive in the order of their sequence numbers, so gaps are repaired unless the link says otherwise. */
  readonly isNumbered: boolean;
  /** A supervisor can send commands to the peer, through `Inbound.ask`. */
  readonly takesCommands: boolean;
  /** The peer tells of its own faults, through `Health.faulty`. */
  readonly reportsFaults: boolean;
  /** How the files that the side hands in are read. Null stands for the defaults. */
  readonly fileReading: FileReading | null;
}

export interface FileReading {
  readonly unpack: "auto" | "always";
  readonly names: "lenient" | "strict";
  readonly maxUnpackedSize: number;
}

export interface OutTraits extends SideTraits {
  readonly carriesFiles: boolean;
  /** The far end is the switch itself, so items come from the link although it has no `in`. */
  readonly isProcessor: boolean;
  /** A bulletin that is larger than the link's `maxSize` cannot leave this way. */
  readonly obeysMaxSize: boolean;
}

const SIDE_DEFAULTS: SideTraits = { meetsPeerAt: null, runsOn: "one node", listensOn: [], folder: null };

export function inTraits(definition: InDefinition, settings: SettingsOf<z.ZodRawShape>): InTraits {
  const defaults = { isNumbered: false, takesCommands: false, reportsFaults: false, fileReading: null };
  return { ...SIDE_DEFAULTS, ...defaults, ...definition.traits?.(settings) };
}

export function outTraits(definition: OutDefinition, settings: SettingsOf<z.ZodRawShape>): OutTraits {
  const { carriesFiles, isProcessor = false } = definition;
  return { ...SIDE_DEFAULTS, obeysMaxSize: false, ...definition.traits?.(settings), carriesFiles, isProcessor };
}

type TypedSide = { readonly type: string; readonly traits: SideTraits };

/** Whether the link's `in` and `out` use one connection, so that they must run together. */
export function sharesConnection(link: { readonly in?: TypedSide; readonly out?: TypedSide }): boolean {
  const place = link.in?.traits.meetsPeerAt ?? null;
  return place !== null && place === link.out?.traits.meetsPeerAt && link.in?.type === link.out.type;
}

export function kindOf(kinds: readonly LinkKind[], type: unknown): LinkKind | undefined {
  return kinds.find(({ types }) => types.some((name) => name === type));
}

/** The settings of the link as a whole that its sides need. A reload that changes them starts the sides anew. */
export interface LinkBasics {
  readonly name: string;
  /** The size of the largest bulletin, in octets. */
  readonly maxSize: number;
}

/** What the switch offers to a side that receives. */
export interface ReceiveContext extends TransportContext {
  readonly link: LinkBasics;
  readonly receiver: Receiver;
}

/** What the switch offers to a side that sends. Each carrier names the members that it uses. */
export interface SendContext {
  readonly link: LinkBasics;
  readonly clock: Clock;
  readonly log: Log;
  readonly stopping: AbortSignal;
  readonly store: QueueStore & RecordStore & LargeContentStore;
  readonly alarms: AlarmSink;
  readonly decoders: Decoders;
  readonly settings: CentreSettings;
  /** Takes what the peer sends on an outgoing connection, as arrivals on this link. */
  readonly receiver: Receiver;
  /** Whether a supervisor has told the link to stop sending. */
  isHeld(): boolean;
}

/** The settings of the whole switch that are in force. A reload changes them, so read them each time. */
export interface CentreSettings {
  readonly config: { readonly centre: string };
  readonly aids: Aids;
  readonly router: {
    readonly knownCentres: ReadonlySet<string>;
    fieldsOf(name: string): FileName | null;
  };
}
