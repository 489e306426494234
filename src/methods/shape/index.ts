import { append } from "./append.ts";
import { columns } from "./columns.ts";
import { distinct } from "./distinct.ts";
import { group } from "./group.ts";
import { join } from "./join.ts";
import { lag } from "./lag.ts";
import { pivot } from "./pivot.ts";
import { sort } from "./sort.ts";
import { unpivot } from "./unpivot.ts";

export const shape = { columns, sort, distinct, join, append, group, pivot, unpivot, lag };
