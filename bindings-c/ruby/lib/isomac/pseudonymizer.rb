# frozen_string_literal: true

module Isomac
  # The key under which a pseudonym was made: +key_index+ is 0 for the current key and 1 for the first
  # older one. +current_pseudonym+ is the one to store in its place.
  KeyMatch = Record.define(%i[key_index key_fingerprint current_pseudonym])

  # Turns values into keyed pseudonyms. Threads may share one.
  #
  # A value is a String, Symbol, Integer, whole Float or BigDecimal, Date, true, false or nil. Nil and NaN give
  # nil, and a blank value gives an empty string.
  class Pseudonymizer
    NULL, EMPTY, HASHED = *0..2
    # Values to a native call. Between calls, Ruby handles Ctrl-C and time-outs.
    SLICE = 65_536
    LARGEST = (2**31) - 1
    private_constant :NULL, :EMPTY, :HASHED, :SLICE, :LARGEST

    # With no options, a pseudonym is plain HMAC-SHA256 in hex.
    #
    # @param normalize [Symbol, String] steps joined with "+", or +:ssn+, +:name+ or +:email+
    # @param domain [String] selects a subkey, so that pseudonyms of different domains don't join
    # @param length [Integer] how many characters of the encoded tag to keep
    # @param prefix [String] text in front of each pseudonym
    # @param threads [Integer] the most that one batch may use; one a core unless set
    # @param older_keys [Array<Key>] newest first; {#verify} and {#matching_key} accept their pseudonyms too
    def initialize(key, algorithm: nil, normalize: nil, domain: nil, encoding: nil, length: nil, prefix: nil,
                   threads: nil, older_keys: [])
      names = { algorithm:, normalize:, domain:, encoding:, prefix: }
      older = Array(older_keys)
      options = Native::Options.of(**names.to_h { |name, text| [name, Native.copy(Text.setting(text, name))] },
                                   length: count(length, :length, :invalid_length),
                                   threads: count(threads, :threads, :invalid_argument),
                                   older_keys: Native.key_array(older), older_key_count: older.size)
      start(key, options)
    end

    # The pseudonym of one value.
    def call(value)
      kind, bytes = Column.typed(value)
      outcome = FFI::MemoryPointer.new(:uint8)
      pseudonym = Native.text(@width + 1) do |out, capacity|
        Native.isomac_pseudonymize_value(@handle, kind, bytes, bytes.bytesize, out, capacity, outcome)
      end
      pseudonym unless outcome.read_uint8 == NULL
    end
    alias one call

    # Lets a pseudonymizer stand for a block: <tt>ids.map(&pseudonymizer)</tt>.
    def to_proc = method(:call).to_proc

    # The pseudonyms of any Enumerable, as an Array. It is much faster than {#call} for each, and lets other
    # threads run. An error has the +index+ of the value that failed.
    def many(values)
      raise Error, "the values must be an Enumerable, not #{values.class}" unless values.is_a?(Enumerable)

      pseudonyms = []
      each_slice(values) { |slice| pseudonyms.concat(batch(Column.of(slice, pseudonyms.size))) }
      pseudonyms
    end

    # Whether +pseudonym+ is that of +value+ under this key or an older one, in constant time. Hex may be in
    # either case. A nil or blank value matches nothing.
    def verify(value, pseudonym) = matches?(value, pseudonym, nil)

    # As {#verify}, but says which key matched.
    #
    # @return [KeyMatch, nil]
    def matching_key(value, pseudonym)
      found = Native::Match.new
      return unless matches?(value, pseudonym, found)

      KeyMatch.new(key_index: found[:key_index], current_pseudonym: call(value),
                   key_fingerprint: found[:key_fingerprint].to_s.force_encoding(Encoding::UTF_8)).freeze
    end
    alias match matching_key

    # @return [String] the fingerprint of the current key
    attr_reader :key_fingerprint

    def inspect = "#<Isomac::Pseudonymizer key #{key_fingerprint}>"

    private

    def start(key, options)
      @handle = Native.handle(:isomac_pseudonymizer_free) do |out|
        Native.isomac_pseudonymizer_new(Key.handle_of(key), options, out)
      end
      @width = Native.isomac_pseudonymizer_width(@handle)
      @key_fingerprint = key.fingerprint.freeze
    end

    # To C, 0 means the default.
    def count(number, name, code)
      return 0 if number.nil?
      return [number, LARGEST].min if number.is_a?(Integer) && number.positive?

      raise Error.new("#{name} must be an Integer above 0", code:)
    end

    def matches?(value, pseudonym, found)
      kind, bytes = Column.typed(value)
      theirs = Text.candidate(pseudonym || "", "the pseudonym")
      Native.match?(
        Native.isomac_pseudonym_verify(@handle, kind, bytes, bytes.bytesize, theirs, theirs.bytesize, found)
      )
    end

    # Array's own slices share its memory, where Enumerable's are built value by value.
    def each_slice(values, &)
      return values.each_slice(SLICE).each(&) unless values.is_a?(Array)

      (0...values.size).step(SLICE) { |start| yield values[start, SLICE] }
    end

    def batch(column)
      out = FFI::MemoryPointer.new(@width, column[:count], false)
      outcomes = FFI::MemoryPointer.new(:uint8, column[:count], false)
      Native.check(Native.isomac_pseudonymize_many(@handle, column, out, out.size, outcomes))
      text = out.read_bytes(out.size).force_encoding(Encoding::UTF_8)
      pseudonyms = split(text, outcomes.read_array_of_uint8(outcomes.size))
      # NULs fill the room behind an integer that has fewer digits than the longest.
      text.include?("\0") ? pseudonyms.each { _1&.rstrip! } : pseudonyms
    ensure
      out&.free
    end

    def split(text, outcomes)
      width = @width
      start = -width
      outcomes.map! do |outcome|
        next text.byteslice(start += width, width) if outcome == HASHED

        +"" if outcome == EMPTY
      end
    end
  end
end
