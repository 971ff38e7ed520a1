# frozen_string_literal: true

require "ffi"

module Isomac
  # The C ABI, as isomac.h declares it.
  module Native
    extend FFI::Library
    ffi_lib File.join(__dir__, FFI.map_library_name("isomac_c"))

    OK = 0
    MISMATCH = 27
    SPELLING_RUBY = 2
    FINGERPRINT_SIZE = 17
    TAG_TEXT_SIZE = 129

    # A C struct that is made from its fields, and keeps alive what they point to.
    class Struct < FFI::Struct
      def self.of(**fields)
        new.tap { |struct| fields.each { |name, value| struct[name] = value } }
      end
    end

    # isomac_tag
    class Tag < Struct
      layout bytes: [:uint8, 64], length: :size_t
    end

    # isomac_options
    class Options < Struct
      layout algorithm: :pointer, normalize: :pointer, domain: :pointer, encoding: :pointer, prefix: :pointer,
             length: :size_t, threads: :size_t, older_keys: :pointer, older_key_count: :size_t
    end

    # isomac_column
    class Column < Struct
      layout data: :pointer, length: :size_t, offsets: :pointer, kinds: :pointer, count: :size_t, first_index: :size_t
    end

    # isomac_match
    class Match < Struct
      layout key_index: :size_t, key_fingerprint: [:char, FINGERPRINT_SIZE]
    end

    # isomac_attachments
    class Attachments < Struct
      layout keys: :pointer, key_count: :size_t, blobs: :pointer, blob_count: :size_t, progress: :pointer
    end

    attach_function :isomac_version, [], :string
    attach_function :isomac_error_message, [], :string
    attach_function :isomac_error_options, [], :string
    attach_function :isomac_error_index, [], :int64
    attach_function :isomac_status_name, [:int32], :string
    attach_function :isomac_status_is_rejection, [:int32], :int32
    attach_function :isomac_key_notes, [:pointer], :string
    attach_function :isomac_pseudonymizer_width, [:pointer], :size_t
    %i[key stream pseudonymizer progress string].each { attach_function :"isomac_#{_1}_free", [:pointer], :void }

    {
      key_new: %i[buffer_in size_t string pointer],
      key_generate: %i[pointer],
      key_fingerprint: %i[pointer pointer size_t],
      key_expose: %i[pointer pointer pointer],
      hmac: %i[pointer string buffer_in size_t pointer],
      stream_new: %i[pointer string pointer],
      stream_copy: %i[pointer pointer],
      stream_update: %i[pointer buffer_in size_t],
      stream_tag: %i[pointer pointer],
      tag_encode: %i[pointer string pointer size_t],
      tag_verify: %i[pointer string buffer_in size_t],
      tag_verify_bytes: %i[pointer buffer_in size_t],
      pseudonymizer_new: %i[pointer pointer pointer],
      pseudonymize_value: %i[pointer uint8 buffer_in size_t pointer size_t pointer],
      pseudonym_verify: %i[pointer uint8 buffer_in size_t buffer_in size_t pointer],
      progress_new: %i[pointer],
      progress_position: %i[pointer pointer pointer],
      progress_cancel: %i[pointer]
    }.each { |name, parameters| attach_function :"isomac_#{name}", parameters, :int32 }

    # These can take long, so they let other threads run, and get only memory that no thread can change.
    {
      key_load: %i[pointer pointer pointer],
      hmac_file: %i[pointer pointer pointer pointer],
      pseudonymize_many: %i[pointer pointer pointer size_t pointer],
      answer: %i[string string pointer uint8 pointer]
    }.each { |name, parameters| attach_function :"isomac_#{name}", parameters, :int32, blocking: true }

    class << self
      # Raises the error behind a status.
      def check(status)
        return if status == OK

        index = isomac_error_index
        message = isomac_error_message.force_encoding(Encoding::UTF_8)
        type = isomac_status_is_rejection(status).zero? ? Error : VerificationError
        raise type.new(message, code: isomac_status_name(status).to_sym, index: (index unless index.negative?),
                                options: isomac_error_options.force_encoding(Encoding::UTF_8).split)
      end

      # The status of a comparison, as true or false.
      def match?(status)
        check(status) unless status == MISMATCH
        status == OK
      end

      # The handle that the block writes. The garbage collector will call the function +free+ on it.
      def handle(free)
        out = FFI::MemoryPointer.new(:pointer)
        check(yield(out))
        FFI::AutoPointer.new(out.read_pointer, method(free))
      end

      # The text that the block writes to a buffer of +capacity+ bytes.
      def text(capacity)
        out = FFI::MemoryPointer.new(capacity)
        check(yield(out, capacity))
        out.get_string(0).force_encoding(Encoding::UTF_8)
      end

      # A copy of a string's bytes in native memory, with a NUL behind them.
      def copy(string)
        string && FFI::MemoryPointer.new(string.bytesize + 1).put_bytes(0, string)
      end

      # A C array of the keys' handles. The caller keeps the keys alive.
      def key_array(keys)
        FFI::MemoryPointer.new(:pointer, keys.size + 1).write_array_of_pointer(keys.map { Key.handle_of(_1) })
      end
    end
  end
end
