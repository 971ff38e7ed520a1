# frozen_string_literal: true

module Isomac
  # CASK keys, which a scanner can recognize. A +key+ here is a Key or its text. +now+ is a Time or Unix
  # seconds, in place of the clock.
  module Cask
    PUBLIC_FIELDS = %i[layout role provider data kind bits created created_unix managed_by c3id fingerprint
                       age_seconds].freeze
    private_constant :PUBLIC_FIELDS

    # What a key or a keyed hash says in public.
    Info = Record.define(*PUBLIC_FIELDS, :warnings)

    # A new key's +secret+, which does not print, and the fields of {Info}.
    NewKey = Record.define(:secret, *PUBLIC_FIELDS, :warnings) do
      def inspect = "#<Isomac::Cask::NewKey #{provider} #{fingerprint}>"
      alias_method :to_s, :inspect
      def pretty_print(printer) = printer.text(inspect)
    end

    # Where a key was found, and what it says in public. It holds no part of the secret.
    Finding = Record.define(:path, :line, :column, :offset, *PUBLIC_FIELDS)

    # The +findings+ of a scan, and how many +files+ and +bytes+ it read.
    Scan = Record.define(:files, :bytes, findings: Finding)

    class << self
      # Makes a key for a +provider+ of four base64url characters.
      #
      # @param random [String] for tests: the secret's bytes
      # @param options [Hash] +layout+ (+:current+ or +:draft+), +data+, +kind+, +bits+ (256 or 512)
      # @return [NewKey]
      def generate(provider, now: nil, random: nil, **options)
        random &&= Request.blob(random, "random")
        NewKey.from_json(Request.call(:cask_new, **options, provider:, now: now&.to_i, random:))
      end

      # Whether +text+ is exactly one key or keyed hash.
      def valid?(text) = Request.call(:cask_valid, text: Http.wire_text(Text.string(text, "the text")))

      # Describes a key or a keyed hash. For other text, the error +:invalid_cask+ says what is wrong.
      #
      # @return [Info]
      def describe(text, now: nil) = Info.from_json(Request.call(:cask_inspect, text:, now: now&.to_i))

      # The C3ID of any text, which names a secret without showing it.
      def c3id(text) = Request.call(:cask_c3id, text:)

      # The keyed hash of +message+ under a key of the draft layout. +algorithm+ is +:sha256+ or +:sha384+.
      def keyed_hash(key, message, algorithm: nil, now: nil)
        message = Request.blob(message, "the message")
        Request.call(:cask_hash, key: Http.key(key), message:, algorithm:, now: now&.to_i)
      end

      # Whether +hash+ is the keyed hash of +message+, in constant time.
      def verify_hash(key, message, hash)
        Request.call(:cask_verify_hash, key: Http.key(key), message: Request.blob(message, "the message"), hash:)
      end

      # Finds keys in files and folders, and in the bytes of +data+. A file that can't be read is an error.
      #
      # @return [Scan]
      def scan(*paths, data: nil, now: nil)
        data &&= Request::Blob.new(Text.string(data, "data"))
        Scan.from_json(Request.job(:key_scan, paths: paths.flatten.map { Text.path(_1) }, data:, now: now&.to_i))
      end
    end
  end
end
