import { Key, Pseudonymizer } from "isomac";

const ssn = new Pseudonymizer(Key.passphrase("fakedata"), { normalize: "ssn" });
console.log(ssn.one("123-45-6789")); // a69ecf70cab21fdc…
console.log(ssn.many(["123456789", 111111111, null]));
