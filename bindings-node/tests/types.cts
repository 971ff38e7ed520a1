// Compiled, never run: the declarations resolve from CommonJS too.

import isomac = require("isomac");

new isomac.Pseudonymizer(isomac.Key.generate()).one("a") satisfies string;
