import { patiently, post } from "./api.js";
import { byId, inputById } from "./dom.js";
import { remember, update } from "./state.js";

/** @typedef {{ name: string | null, roles: string[], canSignOut: boolean }} CallerView */

/** Shows who is signed in or, where nobody is authenticated, lets the controller type a name. */
export function startCaller() {
  const name = inputById("name");
  name.value = remember("name") ?? name.value;
  name.onchange = () => remember("name", name.value);
  byId("sign-out").onclick = patiently(async () => {
    await post("sign-out", {});
    location.assign("?anew");
  });
  checkCaller();
}

/** When a session has run out, loading the page again leads to the issuer. */
export async function checkCaller() {
  const response = await fetch("api/me").catch(() => null);
  if (response?.status === 401) location.reload();
  if (!response?.ok) return;
  /** @type {CallerView} */
  const { name, roles, canSignOut } = await response.json();
  byId("sign-out").hidden = !canSignOut;
  const mayDecide = roles.includes("controller");
  document.body.classList.toggle("viewer", !mayDecide);
  inputById("approval").disabled = !mayDecide;
  update({ mayDecide });
  if (name === null) return;
  const shown = mayDecide ? name : `${name} (viewer)`;
  Object.assign(inputById("name"), { value: shown, title: `Signed in as ${shown}`, readOnly: true });
}
