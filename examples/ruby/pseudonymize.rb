require "isomac"

key = Isomac::Key.passphrase("fakedata") # in real use: Isomac::Key.load("env:NAME")
ssn = Isomac::Pseudonymizer.new(key, normalize: :ssn)
puts ssn.call("123-45-6789") # a69ecf70cab21fdc…
