import { unchecked } from "../../console/api/client.js";
import { UsageError } from "../../support/errors.js";
import { callSwitch } from "../client.js";
import { answer, type CommonOptions, table } from "../output.js";
import { askPassword } from "../prompt.js";

type Options = CommonOptions & { role?: string };

export async function main(options: Options, action: string, name: string | undefined): Promise<boolean> {
  const { users } = await callSwitch(options, "GET /users");
  if (action === "list") {
    const rows = users.map((user) => [
      user.name,
      user.role,
      [user.hasPassword && "password", user.hasToken && "token"].filter(Boolean).join(", "),
    ]);
    answer(options, { users }, () =>
      rows.length > 0 ? table([["USER", "ROLE", "SIGNS IN WITH"], ...rows]) : ["There are no users"],
    );
  } else if (action === "link") {
    const link = await callSwitch(options, "POST /sign-in-links");
    answer(options, link, () => [link.url]);
  } else if (name === undefined) throw new UsageError(`"user ${action}" needs a user's name`);
  else
    await change(
      options,
      action,
      name,
      users.some((user) => user.name === name),
    );
  return true;
}

async function change(options: Options, action: string, name: string, exists: boolean): Promise<void> {
  if (action === "add" && exists) throw new UsageError(`there is a user "${name}" already`);
  if (action !== "add" && action !== "token" && !exists) throw new UsageError(`there is no user "${name}"`);
  if (action === "role" && options.role === undefined) throw new UsageError("give --role viewer or --role supervisor");
  if (action === "remove")
    return answer(options, await callSwitch(options, "DELETE /users/:name", { name }), () => [`${name} is removed`]);

  const password = action === "add" || action === "password" ? await askPassword() : undefined;
  const user = await callSwitch(options, "PUT /users/:name", { name, role: unchecked(options.role), password });
  if (action !== "token") return answer(options, user, () => [`${name} is a ${user.role}`]);
  const issued = await callSwitch(options, "POST /users/:name/token", { name });
  answer(options, issued, () => [issued.token]);
}
