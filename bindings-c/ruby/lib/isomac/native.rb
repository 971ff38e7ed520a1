# frozen_string_literal: true

require "ffi"

module Isomac
  # The C library. generated_native.rb declares its constants, structs and functions.
  module Native
    extend FFI::Library
    ffi_lib File.join(__dir__, FFI.map_library_name("isomac_c"))

    OK = 0
    MISMATCH = 27

    # A C struct that is made from its fields, and keeps alive what they point to.
    class Struct < FFI::Struct
      def self.of(**fields)
        new.tap { |struct| fields.each { |name, value| struct[name] = value } }
      end
    end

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
