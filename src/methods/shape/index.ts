import { append } from "./append.ts";
import { columns } from "./columns.ts";
import { compute } from "./compute.ts";
import { distinct } from "./distinct.ts";
import { filter } from "./filter.ts";
import { group } from "./group.ts";
import { join } from "./join.ts";
import { lag } from "./lag.ts";
import { pivot } from "./pivot.ts";
import { sort } from "./sort.ts";
import { unpivot } from "./unpivot.ts";

export const shape = { filter, compute, columns, sort, distinct, join, append, group, pivot, unpivot, lag };
