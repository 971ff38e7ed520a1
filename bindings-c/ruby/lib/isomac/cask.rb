# frozen_string_literal: true

module Isomac
  # CASK keys, which a scanner can recognize. A +key+ here is a Key or its text.
  module Cask
    # Its +secret+ does not print.
    class NewKey
      def inspect = "#<Isomac::Cask::NewKey #{provider} #{fingerprint}>"
      alias to_s inspect
      def pretty_print(printer) = printer.text(inspect)
    end

    class << self
      # Makes a key for a +provider+ of four base64url characters.
      def generate(provider, **options) = Request.call(:cask_new, **options, provider:)

      # Whether +text+ is exactly one key or keyed hash.
      def valid?(text) = Request.call(:cask_valid, text: Http.wire_text(Text.string(text, "the text")))

      # Describes a key or a keyed hash. For other text, the error +:invalid_cask+ says what is wrong.
      def describe(text, **options) = Request.call(:cask_inspect, **options, text:)

      # The C3ID of any text, which names a secret without showing it.
      def c3id(text) = Request.call(:cask_c3id, text:)

      # The keyed hash of +message+ under a key of the draft layout.
      def keyed_hash(key, message, **options) = Request.call(:cask_hash, **options, key:, message:)

      # Whether +hash+ is the keyed hash of +message+, in constant time.
      def verify_hash(key, message, hash) = Request.call(:cask_verify_hash, key:, message:, hash:)

      # Finds keys in files and folders, and in the bytes of +data+. A file that can't be read is an error.
      def scan(*paths, data: nil, **options)
        Request.job(:key_scan, **options, paths:, data: data && Text.string(data, "data").b)
      end
    end
  end
end
