// Sends forms and buttons to the API, and keeps the part of the page marked #live up to date.

const UNREACHABLE = "The service does not answer. Accepted jobs are kept, and go on when it is back.";
const alertBox = document.getElementById("alert");

function warn(message) {
  alertBox.textContent = message;
  alertBox.hidden = !message;
}

function showLocalTimes(root) {
  for (const time of root.querySelectorAll("time")) {
    time.textContent = new Date(time.dateTime).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
  }
}

// XMLHttpRequest, because fetch cannot tell how far an upload is.
function send(method, address, body, bar) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, address);
    request.responseType = "json";
    if (bar) request.upload.onprogress = (event) => (bar.value = event.loaded / event.total);
    request.onerror = () => reject(new Error(UNREACHABLE));
    request.onload = () => {
      if (request.status < 300) resolve(request.response);
      else reject(new Error(request.response?.detail ?? `The service answered ${request.status}.`));
    };
    request.send(body);
  });
}

function pageAfter(answer) {
  const job = answer?.jobs?.length === 1 && !answer.inputs ? answer.jobs[0] : answer;
  if (job?.state) return `/jobs/${job.id}`;
  if (answer?.entries) return `/digests/${answer.id}`;
  return answer?.inputs ? location.pathname : "/";
}

async function act(button, method, address, body, bar) {
  warn("");
  button.disabled = true;
  if (bar) bar.hidden = false;
  try {
    const next = pageAfter(await send(method, address, body, bar));
    if (next === location.pathname) location.reload();
    else location.assign(next);
  } catch (error) {
    warn(error.message);
    alertBox.scrollIntoView({ block: "nearest" });
  }
  button.disabled = false;
  if (bar) bar.hidden = true;
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!("api" in form.dataset)) return;
  event.preventDefault();
  const body = new FormData();
  for (const [key, value] of new FormData(form)) {
    if (value instanceof File ? value.name : value) body.append(key, value);
  }
  const address = event.submitter.getAttribute("formaction") ?? form.getAttribute("action");
  act(event.submitter, "POST", address, [...body].length ? body : null, form.querySelector("progress"));
});

document.addEventListener("click", ({ target }) => {
  if (target.dataset.post) act(target, "POST", target.dataset.post);
  if (target.dataset.delete && confirm(target.dataset.confirm)) act(target, "DELETE", target.dataset.delete);
});

async function refresh(live) {
  const response = await fetch(location.pathname, { headers: { Accept: "text/html" } });
  if (response.status === 401 || response.status === 404) location.reload();
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("live");
  showLocalTimes(fresh);
  if (!fresh.isEqualNode(live)) live.replaceWith(fresh);
}

showLocalTimes(document);
for (let live; (live = document.getElementById("live"))?.dataset.refresh; ) {
  await new Promise((resolve) => setTimeout(resolve, 1000 * live.dataset.refresh));
  if (document.hidden) continue;
  try {
    await refresh(live);
    if (alertBox.textContent === UNREACHABLE) warn("");
  } catch {
    warn(UNREACHABLE);
  }
}
