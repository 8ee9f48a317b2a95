import * as lib from "subspace-learn";
import * as bench from "subspace-learn/bench";
import * as node from "subspace-learn/node";
import * as queue from "subspace-learn/queue";
import * as report from "subspace-learn/report";
import defineCases from "./cases.cjs";

defineCases({ lib, node, queue, report, bench });
