// Usage: node validate-yaml.mjs SCHEMA FILE. Prints each way in which the YAML file breaks the JSON schema.
import { readFileSync } from "node:fs";
import Ajv from "ajv/dist/2019.js";
import { parse } from "yaml";

const [schema, file] = process.argv.slice(2).map((path) => readFileSync(path, "utf8"));
const ajv = new Ajv({ strict: false, allErrors: true, logger: false });
// Schemas on the web describe parts that are not used here.
for (const url of new Set(schema.match(/(?<="\$ref": ")https:[^"#]+/g))) ajv.addSchema({}, url);

const validate = ajv.compile(JSON.parse(schema));
validate(parse(file));
for (const error of validate.errors ?? []) console.log(error.instancePath, error.message, error.params);
