import isomac

ssn = isomac.Pseudonymizer(isomac.Key.passphrase("fakedata"), normalize="ssn")
print(ssn("123-45-6789"))  # a69ecf70cab21fdc…
print(ssn.many(["123456789", 111111111, None]))  # or a pandas, Polars, NumPy or Arrow column
