import { msg, type Text } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";

/** The engine cannot give the answer that the same step gives in memory. */
export class NotInEngine extends Refusal {
  /** One or more sentences, without the way out. */
  readonly reason: Text;

  constructor(reason: Text, advice?: Text) {
    super(
      "not-in-database",
      msg`${reason} ${advice ? msg`${advice} ` : ""}To read the rows and work on them here, add --in-memory.`,
      "inMemory",
    );
    this.reason = reason;
  }
}
