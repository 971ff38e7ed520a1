# frozen_string_literal: true

# Pseudonyms of distinct 9-character values on one thread, beside loops over OpenSSL::HMAC.

require "isomac"
require "openssl"

SECRET = "a secret of sixteen bytes or more"
VALUES = Array.new(100_000) { (100_000_000 + _1).to_s }.freeze
ROUNDS = 5

# The best round's nanoseconds a value, collections included.
def nanoseconds
  rounds = Array.new(ROUNDS) do
    GC.start
    start = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID, :nanosecond)
    yield
    Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID, :nanosecond) - start
  end
  rounds.min.fdiv(VALUES.size)
end

def row(job, ours, peer, theirs, target)
  puts "| #{job} | #{ours.round} ns a value | #{peer} | #{theirs.round} ns | #{(theirs / ours).round(1)}× | #{target} |"
end

pseudonymizer = Isomac::Pseudonymizer.new(Isomac::Key.text(SECRET), threads: 1)
standard = -> { VALUES.map { OpenSSL::HMAC.hexdigest("SHA256", SECRET, _1) } }
keyed = OpenSSL::HMAC.new(SECRET, "SHA256")
abort "error: the two sides disagree" unless pseudonymizer.many(VALUES) == standard.call

batch = nanoseconds { pseudonymizer.many(VALUES) }
usual = nanoseconds(&standard)
reused = nanoseconds { VALUES.map { keyed.reset.update(_1).hexdigest } }
row "Ruby, a batch", batch, "a loop over `OpenSSL::HMAC.hexdigest`", usual, "10×"
row "Ruby, a batch", batch, "a loop that reuses one `OpenSSL::HMAC`", reused, "none"
row "Ruby, one call", nanoseconds { VALUES.map(&pseudonymizer) }, "`OpenSSL::HMAC.hexdigest`", usual, "none"
