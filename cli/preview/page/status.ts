import type { Backend } from "./backend.js";
import { create, element, setText } from "./dom.js";

const MOST_LOG_LINES = 200;
const NOTICE_MILLISECONDS = 8000;

/** The more pressing comes first. */
const PROBLEMS = {
  lost: { title: "truce run has stopped", badge: "Stopped" },
  start: { title: "The player cannot start", badge: "Error" },
  stuck: { title: "The plugin does not return", badge: "Stuck" },
  build: { title: "The build failed", badge: "Build failed" },
  fault: { title: "The plugin failed", badge: "Trapped" },
} as const;

type ProblemKind = keyof typeof PROBLEMS;

/** What the page tells the user: the badge, the problem that stands, passing notices and the plugin's log. */
export class Status {
  private readonly problems = new Map<ProblemKind, { text: string; consequence: string }>();
  private activity: string | undefined = "Loading";
  private noticeTimer: number | undefined;

  constructor(private readonly backend: Backend) {
    element("notice").onclick = () => this.notice("");
  }

  setActivity(activity: string | undefined): void {
    this.activity = activity;
    this.show();
  }

  raise(kind: ProblemKind, text: string, consequence = ""): void {
    this.problems.set(kind, { text, consequence });
    this.setActivity(undefined);
  }

  clear(kind: ProblemKind): void {
    if (this.problems.delete(kind)) this.show();
  }

  /** Empty takes the last one away. */
  notice(text: string): void {
    setText(element("notice"), text);
    clearTimeout(this.noticeTimer);
    if (text !== "") this.noticeTimer = window.setTimeout(() => this.notice(""), NOTICE_MILLISECONDS);
  }

  /** In the page and in the terminal. */
  log(text: string): void {
    const lines = element("log");
    lines.append(create("div", {}, text));
    if (lines.childElementCount > MOST_LOG_LINES) lines.firstElementChild?.remove();
    element("log-section").hidden = false;
    this.backend.send({ type: "print", text });
  }

  /** A log line that the user should not miss. */
  report(text: string): void {
    this.log(text);
    this.notice(text);
  }

  private show(): void {
    const kind = (Object.keys(PROBLEMS) as ProblemKind[]).find((each) => this.problems.has(each));
    const problem = kind && this.problems.get(kind);
    const badge = element("status");
    setText(badge, this.activity ?? (kind ? PROBLEMS[kind].badge : "Up to date"));
    badge.dataset.tone = this.activity ? "busy" : kind ? "bad" : "good";

    element("problem").hidden = !problem;
    element("retry").hidden = kind !== "fault";
    setText(element("problem-title"), kind ? PROBLEMS[kind].title : "");
    setText(element("problem-text"), problem?.text ?? "");
    setText(element("problem-consequence"), problem?.consequence ?? "");
  }
}
