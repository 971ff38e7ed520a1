# frozen_string_literal: true

module Isomac
  # An HMAC key. Its bytes stay outside Ruby's heap, are wiped when it is collected, and never print.
  class Key
    class << self
      # The UTF-8 bytes of +text+.
      def text(text) = parse(text, format: :text)

      # The bytes that +hex+ spells, in either case. White space and hyphens may group the digits.
      def hex(hex) = parse(hex, format: :hex)

      # The bytes that standard or URL-safe +base64+ spells, padded or not.
      def base64(base64) = parse(base64, format: :base64)

      # SHA-256 of the passphrase's UTF-8 bytes.
      def passphrase(passphrase) = parse(passphrase, format: :passphrase)

      # The key with exactly these bytes, whatever encoding the string is marked with.
      def from_bytes(bytes) = parse(Text.string(bytes, "the key").b, format: :raw)

      # Reads +secret+ in a format that is chosen at run time: +:text+, +:hex+, +:base64+, +:raw+ or +:passphrase+.
      def parse(secret, format:)
        bytes = Text.bytes(secret, "the key")
        new { |out| Native.isomac_key_new(bytes, bytes.bytesize, Text.setting(format, "format"), out) }
      end

      # 32 bytes from the operating system's random source.
      def generate = new { |out| Native.isomac_key_generate(out) }

      # The name under which {Isomac.new_secret} was first released.
      def new_secret(**options) = Isomac.new_secret(**options)

      # Reads the key at <tt>env:NAME</tt>, <tt>file:PATH</tt>, <tt>ini:PATH</tt>, <tt>literal:VALUE</tt> or the URL
      # of an Azure Key Vault secret. With no source it is <tt>env:ISOMAC_KEY</tt>. Its {#notes} go to Kernel#warn.
      def load(source = nil, format: nil)
        arguments = [Text.setting(source, "the key source"), Text.setting(format, "format")].map { Native.copy(_1) }
        new { |out| Native.isomac_key_load(*arguments, out) }.tap { |key| key.notes.each { warn("isomac: #{_1}") } }
      ensure
        arguments&.first&.clear
      end

      # @api private
      def handle_of(key) = checked(key).instance_variable_get(:@handle)

      # @api private
      def checked(key)
        return key if key.is_a?(Key)

        raise Error, "the key must be an Isomac::Key, such as Key.text(…) or Key.load(…), not #{key.class}"
      end

      private :new
    end

    def initialize(&)
      @handle = Native.handle(:isomac_key_free, &)
      freeze
    end

    # Sixteen hex digits that tell keys apart without showing them.
    def fingerprint
      Native.text(Native::FINGERPRINT_SIZE) { |out, capacity| Native.isomac_key_fingerprint(@handle, out, capacity) }
    end

    # What the key's source had to say, such as which version of a vault's secret was read.
    def notes = Native.isomac_key_notes(@handle).force_encoding(Encoding::UTF_8).lines(chomp: true)

    # A copy of the key's bytes, to store. Nothing wipes the copy.
    def expose
      bytes, length = Array.new(2) { FFI::MemoryPointer.new(:pointer) }
      Native.check(Native.isomac_key_expose(@handle, bytes, length))
      bytes.read_pointer.read_bytes(length.read(:size_t))
    end

    def to_s = "Key(#{fingerprint})"
    def inspect = "#<Isomac::Key #{fingerprint}>"
  end
end
