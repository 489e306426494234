import { join } from "node:path";
import { root } from "../../scripts/set-up.js";
import { inFolder, measure, median, mediansOf, printHead, printRow, sheetminer, shown } from "../measure.js";

const PACKAGES =
  "time r-base-core r-cran-data.table r-cran-readxl r-cran-rpart r-cran-leaps libopenblas0-pthread " +
  "python3-pandas python3-openpyxl python3-statsmodels python3-sklearn python3-fastcluster";

// Debian's packages are for Debian's own Python, which need not be the first on the path.
const COMMANDS = {
  R: ["Rscript", join(root, "bench/peers/peers.R")],
  Python: [process.env.PYTHON ?? "/usr/bin/python3", join(root, "bench/peers/peers.py")],
};

function versionsOf(language, folder) {
  try {
    return measure([...COMMANDS[language], "versions"], folder).printed.trim();
  } catch (error) {
    throw new Error(`The peers are not all here. On Debian: apt-get install ${PACKAGES}`, { cause: error });
  }
}

function checkAnswers({ name, agree }, ours, label, printed) {
  const theirs = printed.trim().split(/\s+/).map(Number);
  if (theirs.length !== ours.length)
    throw new Error(`${name}: ${label} gives ${theirs.length} numbers, and we give ${ours.length}.`);
  const odd = ours.findIndex((value, at) => !agree(value, theirs[at]));
  if (odd >= 0) throw new Error(`${name}: number ${odd + 1} is ${theirs[odd]} by ${label}, and ${ours[odd]} by us.`);
}

/** Each round runs us and then every peer, so that a busy spell of the machine weighs on all alike. */
function race(contest, size, rounds, folder) {
  contest.prepare(folder, size);
  const command = sheetminer(contest.line.split(" "));
  const answers = contest.answers(JSON.parse(measure([...command, "--json"], folder).printed));
  const [ours, ...theirs] = [command, ...contest.peers].map(() => []);
  for (let round = 0; round < rounds; round++) {
    ours.push(measure(command, folder));
    contest.peers.forEach(([label, language, workload], at) => {
      theirs[at].push(measure([...COMMANDS[language], workload], folder));
      checkAnswers(contest, answers, label, theirs[at][round].printed);
    });
  }
  const peers = theirs.map((runs, at) => ({
    ...mediansOf(runs),
    label: contest.peers[at][0],
    ratio: median(runs.map(({ seconds }, round) => seconds / ours[round].seconds)),
  }));
  return { ours: mediansOf(ours), peers: peers.toSorted((a, b) => a.ratio - b.ratio) };
}

const named = (peer) => (peer ? `${peer.label}: ${shown(peer)}` : "");

function printVerdict(results) {
  const logs = results.map(({ peers: [faster] }) => Math.log(faster.ratio));
  const losses = (isLost) =>
    results
      .filter(isLost)
      .map(({ name }) => name)
      .join("; ") || "none";
  console.log(`\nGeometric mean of the ratios: ${Math.exp(logs.reduce((a, b) => a + b) / logs.length).toFixed(2)}`);
  console.log(`Slower than a peer: ${losses(({ peers: [faster] }) => faster.ratio < 1)}`);
  console.log(
    `More memory than a peer: ${losses(({ ours, peers }) => peers.some((peer) => peer.megabytes < ours.megabytes))}`,
  );
}

/** Prints the contests' table, and gives their results. */
export async function compare(contests, rounds) {
  await inFolder((folder) => {
    for (const language of Object.keys(COMMANDS)) console.log(versionsOf(language, folder));
  });
  printHead(["Workload", "Sheetminer", "Faster peer", "Other peer", "Ratio"], 4);
  const results = [];
  for (const contest of contests) {
    const { ours, peers } = await inFolder((folder) => race(contest, contest.size, rounds, folder));
    printRow(contest.name, shown(ours), named(peers[0]), named(peers[1]), peers[0].ratio.toFixed(1));
    results.push({ name: contest.name, contest, ours, peers });
  }
  printVerdict(results);
  return results;
}

const [IDLE_RUNS, SMALLER] = [11, 10];

export async function showGrowth(results, rounds) {
  const idle = await inFolder((folder) =>
    mediansOf(Array.from({ length: IDLE_RUNS }, () => measure(sheetminer(["inspect", "example:iris"]), folder))),
  );
  console.log(`\nA run with next to no data takes ${shown(idle)}. Growth is of what comes on top of that.`);
  printHead(["Workload", "At a tenth", "Faster peer at a tenth", "Work should grow as", "Time grew", "Memory grew"], 4);
  for (const { ours: whole, contest } of results) {
    const { ours, peers } = await inFolder((folder) => race(contest, contest.size / SMALLER, rounds, folder));
    const growth = (key) =>
      ours[key] > idle[key] ? ((whole[key] - idle[key]) / (ours[key] - idle[key])).toFixed(1) : "";
    printRow(contest.name, shown(ours), named(peers[0]), contest.growth, growth("seconds"), growth("megabytes"));
  }
}
