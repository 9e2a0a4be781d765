import type { VNode } from "preact";
import { unchecked } from "../../api/client.js";
import type { User } from "../../api/shapes.js";
import { Action, ask } from "../parts/actions.js";
import { Choice, Field, type Values } from "../parts/form.js";
import { Empty, Loaded, PageHead, Panel } from "../parts/layout.js";
import { type Column, Table } from "../parts/table.js";
import { send } from "../state/api.js";
import { useResource } from "../state/resource.js";
import { words } from "../words/dictionary.js";

function edit(all: readonly User[], user?: User): void {
  const body = (
    <>
      <Field label={words.field.user}>
        <input name="name" required readOnly={user !== undefined} defaultValue={user?.name} />
      </Field>
      <Choice label={words.users.role} name="role" options={Object.entries(words.role)} initial={user?.role} />
      <Field label={user ? words.users.newPassword : words.signIn.password}>
        <input name="password" type="password" autocomplete="new-password" required={!user} />
      </Field>
    </>
  );
  async function onSubmit({ name = "", role, password }: Values): Promise<void> {
    // PUT would silently change an existing user of that name.
    if (!user && all.some((other) => other.name === name)) throw new Error(words.users.taken);
    await send("PUT /users/:name", { name, role: unchecked(role), password: password || undefined });
  }
  ask({ title: user ? words.users.change : words.users.add, verb: words.users.save, body, onSubmit });
}

function remove({ name }: User): void {
  const body = <p>{words.users.removeWhat(name)}</p>;
  ask({
    title: words.users.remove,
    isDangerous: true,
    body,
    onSubmit: async () => {
      await send("DELETE /users/:name", { name });
    },
  });
}

export function Users(): VNode {
  const listed = useResource("GET /users");
  const all = listed.data?.users ?? [];
  const yesOrNo = (has: boolean): string => (has ? words.common.yes : words.common.no);
  const actions = (user: User): VNode => (
    <div class="row end">
      <Action label={`${words.users.change}…`} run={() => edit(all, user)} />
      <Action label={`${words.users.remove}…`} look="danger" run={() => remove(user)} />
    </div>
  );
  const columns: Column<User>[] = [
    { title: words.field.user, cell: ({ name }) => <b>{name}</b> },
    { title: words.users.role, cell: ({ role }) => words.role[role] },
    { title: words.signIn.password, cell: ({ hasPassword }) => yesOrNo(hasPassword) },
    { title: words.users.token, cell: ({ hasToken }) => yesOrNo(hasToken) },
    { title: "", look: "prose", cell: actions },
  ];
  return (
    <>
      <PageHead title={words.page.users} about={words.users.about}>
        <Action label={`${words.users.add}…`} look="primary" run={() => edit(all)} />
      </PageHead>
      <Panel>
        <Loaded from={listed}>
          {({ users }) => (
            <Table
              rows={users}
              columns={columns}
              keyOf={({ name }) => name}
              empty={<Empty text={words.users.none} />}
            />
          )}
        </Loaded>
      </Panel>
    </>
  );
}
