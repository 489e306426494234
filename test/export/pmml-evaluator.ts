// Scores records by PMML's rules, for the elements which we write. It shares no code with the product.

const all = (parent, tag) => parent?.children.filter((child) => child.tag === tag) ?? [];
const one = (parent, tag) => all(parent, tag)[0];
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const logistic = (value) => 1 / (1 + Math.exp(-value));
const simplemax = (values) => values.map((value) => value / total(values));
const softmax = (values) => simplemax(values.map((value) => Math.exp(value - Math.max(...values))));
const typed = (text, dataType) => (dataType === "double" || dataType === "integer" ? Number(text) : String(text));
const same = (value, text) => value === (typeof value === "number" ? Number(text) : text);

function valueOf(fields, name) {
  if (!fields.has(name)) throw new Error(`The field ${name} is not in scope.`);
  return fields.get(name);
}

const FUNCTIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  abs: Math.abs,
  exp: Math.exp,
  floor(value) {
    if (Math.abs(value) >= 2 ** 31) throw new Error("In JPMML, floor gives an integer of 32 bits.");
    return Math.floor(value);
  },
  modulo: (a, b) => a - Math.floor(a / b) * b,
  sqrt: Math.sqrt,
  ln: Math.log,
  log10: Math.log10,
  pow: Math.pow,
  min: Math.min,
  max: Math.max,
  notEqual: (a, b) => a !== b,
  concat: (...texts) => texts.join(""),
  stringLength: (text) => text.length,
  uppercase: (text) => text.toUpperCase(),
  and: (...tests) => tests.every(Boolean),
  not: (test) => !test,
  equal: (a, b) => a === b,
  lessThan: (a, b) => a < b,
  lessOrEqual: (a, b) => a <= b,
  greaterThan: (a, b) => a > b,
  greaterOrEqual: (a, b) => a >= b,
  lowercase: (text) => text.toLowerCase(),
  matches: (text, pattern) => new RegExp(pattern).test(text),
  replace: (text, pattern, replacement) => text.replace(new RegExp(pattern, "g"), replacement),
  substring: (text, start, length) => text.slice(start - 1, start - 1 + length),
  dateDaysSinceYear: (date, year) => (Date.parse(date) - Date.UTC(year, 0, 1)) / 86_400_000,
};

/** PMML would give a missing value. JPMML stops, and a document has to work there too. */
function required(value, name) {
  if (value === null) throw new Error(`The function ${name} was given a missing value.`);
  return value;
}

export function evaluate(expression, fields) {
  const { tag, attributes, children, text } = expression;
  if (tag === "Constant") return attributes.missing === "true" ? null : typed(text, attributes.dataType);
  if (tag === "Apply") {
    const at = (index) => (children[index] ? evaluate(children[index], fields) : null);
    if (attributes.function === "if") return at(required(at(0), "if") ? 1 : 2);
    if (attributes.function === "isMissing") return at(0) === null;
    if (attributes.function === "isNotMissing") return at(0) !== null;
    const values = children.map((_, index) => at(index));
    // Unlike arithmetic, an aggregate passes over missing values.
    if (attributes.function === "sum")
      return values.every((value) => value === null) ? null : total(values.map(Number));
    if ("+-*/".includes(attributes.function) && values.includes(null)) return null;
    return FUNCTIONS[attributes.function](...values.map((value) => required(value, attributes.function)));
  }
  const value = valueOf(fields, (one(expression, "FieldColumnPair") ?? expression).attributes.field);
  if (tag === "FieldRef") return value;
  if (tag === "NormDiscrete") return value === null ? null : Number(same(value, attributes.value));
  const row = all(one(expression, "InlineTable"), "row").find((entry) => same(value, one(entry, "from").text));
  const result =
    value === null ? attributes.mapMissingTo : (one(row, attributes.outputColumn)?.text ?? attributes.defaultValue);
  return result === undefined ? null : typed(result, attributes.dataType);
}

const entriesOf = ({ text }) => Array.from(text.matchAll(/"([^"]*)"|\S+/g), ([bare, quoted]) => quoted ?? bare);

function holds({ tag, attributes, children }, fields) {
  if (tag === "True" || tag === "False") return tag === "True";
  if (tag === "CompoundPredicate")
    return children[{ and: "every", or: "some" }[attributes.booleanOperator]]((child) => holds(child, fields));
  const value = valueOf(fields, attributes.field);
  if (attributes.operator === "isMissing") return value === null;
  if (attributes.operator === "isNotMissing" || value === null) return value !== null;
  if (attributes.booleanOperator === "isIn") return entriesOf(children[0]).some((entry) => same(value, entry));
  return FUNCTIONS[attributes.operator](value, typeof value === "number" ? Number(attributes.value) : attributes.value);
}

const classified = (classes, shares) => ({
  predictedValue: classes[shares.indexOf(Math.max(...shares))],
  probability: new Map(classes.map((name, at) => [name, shares[at]])),
});

const countsIn = (parent) =>
  all(one(parent, "TargetValueCounts"), "TargetValueCount").map(({ attributes }) => attributes);

const MODELS = {
  RegressionModel(model, fields) {
    const tables = all(model, "RegressionTable");
    const sums = tables.map(({ attributes: { intercept }, children }) => {
      const parts = children.map(({ attributes: { name, value, coefficient } }) => {
        return coefficient * (value === undefined ? valueOf(fields, name) : same(valueOf(fields, name), value));
      });
      return Number(intercept) + total(parts);
    });
    if (model.attributes.functionName === "regression") return { predictedValue: sums[0] };
    const shares = { softmax: softmax(sums), logit: [logistic(sums[0]), 1 - logistic(sums[0])] };
    const classes = tables.map(({ attributes }) => attributes.targetCategory);
    return classified(classes, shares[model.attributes.normalizationMethod]);
  },
  TreeModel(model, fields) {
    let node = one(model, "Node");
    while (one(node, "Node")) node = all(node, "Node").find(({ children }) => holds(children[0], fields));
    const shares = all(node, "ScoreDistribution").map(({ attributes }) => [attributes.value, attributes.probability]);
    return { predictedValue: node.attributes.score, entityId: node.attributes.id, probability: new Map(shares) };
  },
  NaiveBayesModel(model, fields) {
    const [priors, threshold] = [countsIn(one(model, "BayesOutput")), Number(model.attributes.threshold)];
    const likelihood = (input, name) => {
      const [value, own] = [valueOf(fields, input.attributes.fieldName), (entry) => entry.value === name];
      if (value === null) return 1;
      const curve = all(one(input, "TargetValueStats"), "TargetValueStat").find(({ attributes }) => own(attributes));
      if (curve) {
        const { mean, variance } = curve.children[0].attributes;
        return Math.max(
          threshold,
          Math.exp(-((value - mean) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance),
        );
      }
      const counts = input.children.map((pair) => Number(countsIn(pair).find(own).count));
      return (
        counts[input.children.findIndex((pair) => same(value, pair.attributes.value))] / total(counts) || threshold
      );
    };
    const logs = priors.map(({ value, count }) => {
      return (
        Math.log(count) + total(one(model, "BayesInputs").children.map((input) => Math.log(likelihood(input, value))))
      );
    });
    return classified(
      priors.map(({ value }) => value),
      softmax(logs),
    );
  },
  NeuralNetwork(model, fields) {
    const signals = new Map();
    for (const { attributes, children } of one(model, "NeuralInputs").children)
      signals.set(attributes.id, evaluate(children[0].children[0], fields));
    for (const { attributes: layer, children: neurons } of all(model, "NeuralLayer")) {
      const activate = { logistic, tanh: Math.tanh, identity: Number }[layer.activationFunction];
      const outputs = neurons.map(({ attributes: { bias }, children }) => {
        return activate(
          Number(bias) + total(children.map(({ attributes }) => attributes.weight * signals.get(attributes.from))),
        );
      });
      const normalized = layer.normalizationMethod
        ? { softmax, simplemax }[layer.normalizationMethod](outputs)
        : outputs;
      neurons.forEach(({ attributes }, at) => signals.set(attributes.id, normalized[at]));
    }
    const outputs = one(model, "NeuralOutputs").children;
    const values = outputs.map(({ attributes }) => signals.get(attributes.outputNeuron));
    if (model.attributes.functionName === "regression") return { predictedValue: values[0] };
    return classified(
      outputs.map(({ children }) => children[0].children[0].attributes.value),
      values,
    );
  },
  ClusteringModel(model, fields) {
    const point = all(model, "ClusteringField").map(({ attributes }) => valueOf(fields, attributes.field));
    const affinities = all(model, "Cluster").map(({ attributes, children }) => {
      return [attributes.id, Math.hypot(...entriesOf(children[0]).map((value, at) => point[at] - value))];
    });
    const [id, least] = affinities.reduce((best, entry) => (entry[1] < best[1] ? entry : best));
    return { predictedValue: id, affinity: new Map([...affinities, [undefined, least]]) };
  },
  MiningModel(model, fields) {
    const segment = one(model, "Segmentation").children.find(({ children }) => holds(children[0], fields));
    if (!segment) return null;
    // Its own entity is the segment. What lies within is reached by a segmentId.
    const [{ id }, result] = [segment.attributes, scoreModel(segment.children[1], fields)];
    return { ...result, entityId: id, segments: new Map([[id, result]]) };
  },
};

const activeFields = (model) =>
  one(model, "MiningSchema").children.flatMap(({ attributes }) =>
    attributes.usageType === "target" ? [] : attributes,
  );

/** A model sees only the fields that its schema lists, and those that it derives. */
function scoreModel(model, outer) {
  const fields = new Map(activeFields(model).map(({ name }) => [name, valueOf(outer, name)]));
  for (const { attributes, children } of all(one(model, "LocalTransformations"), "DerivedField")) {
    if (outer.has(attributes.name) || fields.has(attributes.name))
      throw new Error(`${attributes.name} is defined twice.`);
    const value = evaluate(children[0], fields);
    if (attributes.dataType === "integer" && value !== null && !Number.isInteger(value))
      throw new Error(`${attributes.name} cannot be cast to integer.`);
    fields.set(attributes.name, value === null ? null : typed(value, attributes.dataType));
  }
  return MODELS[model.tag](model, fields);
}

function isValid(field, value) {
  const listed = all(field, "Value").filter(({ attributes }) => attributes.property === undefined);
  const within = ({ attributes }) => value >= attributes.leftMargin && value <= attributes.rightMargin;
  if (field.attributes.dataType === "date") return /^\d{4}-\d\d-\d\d$/.test(value);
  if (listed.length > 0) return listed.some(({ attributes }) => same(value, attributes.value));
  return !Number.isNaN(value) && all(field, "Interval").every(within);
}

/** The output fields by name, which may be missing; or null where the result is invalid. */
export function evaluatePmml({ children: [, dictionary, model] }, record) {
  const fields = new Map();
  for (const { name, missingValueTreatment, invalidValueTreatment = "returnInvalid" } of activeFields(model)) {
    const field = dictionary.children.find(({ attributes }) => attributes.name === name);
    const isCoded = ({ attributes }) => attributes.property === "missing" && attributes.value === record[name];
    const value =
      record[name] === null || field.children.some(isCoded) ? null : typed(record[name], field.attributes.dataType);
    const isInvalid = value !== null && !isValid(field, value);
    if (value === null && missingValueTreatment === "returnInvalid") return null;
    if (isInvalid && invalidValueTreatment === "returnInvalid") return null;
    fields.set(name, isInvalid ? null : value);
  }
  const result = scoreModel(model, fields);
  const outputs = new Map();
  for (const { attributes, children } of one(model, "Output").children) {
    const source = attributes.segmentId === undefined ? result : result?.segments.get(attributes.segmentId);
    const found =
      attributes.feature === "transformedValue" ? evaluate(children[0], outputs) : source && source[attributes.feature];
    const value = found instanceof Map ? found.get(attributes.value) : found;
    outputs.set(attributes.name, source === undefined || value === null ? null : typed(value, attributes.dataType));
  }
  return Object.fromEntries(outputs);
}
