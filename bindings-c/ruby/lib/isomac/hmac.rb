# frozen_string_literal: true

# HMAC in one call, streaming and for a file.
module Isomac
  class << self
    # The HMAC of +message+: a binary string, or text if an +encoding+ is named.
    #
    # @param algorithm [Symbol, String] +:sha256+ unless set
    # @param encoding [Symbol, String] +:hex+, +:hex_upper+, +:base64+ or +:base64url+
    def hmac(key, message, algorithm: nil, encoding: nil) = Tag.of_message(key, message, algorithm).encode(encoding)

    # As {hmac}, for a file, which is streamed while other threads run.
    def hmac_file(key, path, algorithm: nil, encoding: nil) = Tag.of_file(key, path, algorithm).encode(encoding)

    # Whether +tag+ is the whole HMAC of +message+, in constant time. With no +encoding+, the tag is
    # raw bytes or hex. Hex may be in either case, and nil matches nothing.
    def verify(key, message, tag, algorithm: nil, encoding: nil)
      Tag.of_message(key, message, algorithm).match?(tag, encoding)
    end
  end

  # The HMAC of a message that comes in pieces. +dup+ copies the message so far.
  class Hmac
    def initialize(key, algorithm: nil)
      @handle = Native.handle(:isomac_stream_free) do |out|
        Native.isomac_stream_new(Key.handle_of(key), Text.setting(algorithm, "algorithm"), out)
      end
    end

    def initialize_copy(_original)
      @handle = Native.handle(:isomac_stream_free) { |out| Native.isomac_stream_copy(@handle, out) }
    end

    # Adds to the message.
    def update(data)
      bytes = Text.bytes(data, "the message")
      Native.check(Native.isomac_stream_update(@handle, bytes, bytes.bytesize))
      self
    end
    alias << update

    # Adds the string's own bytes as IO#write would, so that IO.copy_stream can feed it. Returns their number.
    def write(data)
      update(Text.string(data, "the message").b)
      data.bytesize
    end

    # The tag so far, as {Isomac.hmac} gives it. More can be added afterwards.
    def digest(encoding: nil) = tag.encode(encoding)
    def hexdigest = digest(encoding: :hex)
    def base64digest = digest(encoding: :base64)

    # As {Isomac.verify}, for the message so far.
    def verify(candidate, encoding: nil) = tag.match?(candidate, encoding)

    def inspect = "#<Isomac::Hmac>"

    private

    def tag = Tag.new { |out| Native.isomac_stream_tag(@handle, out) }
  end

  # A computed tag, to be written out or compared.
  class Tag
    def self.of_message(key, message, algorithm)
      bytes = Text.bytes(message, "the message")
      algorithm = Text.setting(algorithm, "algorithm")
      new { |out| Native.isomac_hmac(Key.handle_of(key), algorithm, bytes, bytes.bytesize, out) }
    end

    def self.of_file(key, path, algorithm)
      arguments = [Text.setting(algorithm, "algorithm"), Text.path(path)].map { Native.copy(_1) }
      new { |out| Native.isomac_hmac_file(Key.handle_of(key), *arguments, out) }
    end

    def initialize
      @tag = Native::Tag.new
      Native.check(yield(@tag))
    end

    def encode(encoding)
      return @tag.pointer.read_bytes(@tag[:length]) if encoding.nil?

      name = Text.setting(encoding, "encoding")
      Native.text(Native::TAG_TEXT_SIZE) { |out, capacity| Native.isomac_tag_encode(@tag, name, out, capacity) }
    end

    def match?(candidate, encoding)
      bytes = Text.candidate(candidate || "", "the tag")
      if encoding.nil? && bytes.bytesize == @tag[:length]
        Native.match?(Native.isomac_tag_verify_bytes(@tag, bytes, bytes.bytesize))
      else
        Native.match?(Native.isomac_tag_verify(@tag, Text.setting(encoding, "encoding"), bytes, bytes.bytesize))
      end
    end
  end
end
