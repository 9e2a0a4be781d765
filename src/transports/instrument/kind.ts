// An observing instrument that speaks GB/T 33695 over TCP. Nothing is routed to it, so it has no `out`.

import { checkAllowList, listenerTraits } from "../common-settings.js";
import { defineKind } from "../link-kind.js";
import { InstrumentLink } from "./instrument-link.js";
import { inKeys } from "./settings.js";

export const instrument = defineKind({
  types: ["instrument"],
  in: {
    settings: () => inKeys,
    check(settings, report) {
      const { listen, connect, allow } = settings;
      checkAllowList(settings, report);
      if (!listen === !connect) report("", 'give either "connect" or "listen"');
      else if (connect && allow) report("allow", 'it has no effect without "listen"', "warning");
    },
    traits: (settings) => ({ ...listenerTraits(settings), takesCommands: true, reportsFaults: true }),
    receive: (settings, context) => new InstrumentLink(settings, context.receiver, context),
  },
});
