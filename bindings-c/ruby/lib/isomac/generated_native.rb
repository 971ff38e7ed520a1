# Written by contract/generate.sh; change the Rust types instead.
# frozen_string_literal: true
# rubocop:disable all

module Isomac
  module Native
    FINGERPRINT_SIZE = 17
    TAG_MAX = 64
    TAG_TEXT_SIZE = 129
    SPELLING_REQUEST = 0
    SPELLING_CSHARP = 1
    SPELLING_RUBY = 2
    OUTCOME_NULL = 0
    OUTCOME_EMPTY = 1
    OUTCOME_HASHED = 2
    KIND_TEXT = 0
    KIND_BYTES = 1
    KIND_NULL = 2
    KIND_INTEGER = 3
    KIND_FLOAT = 4
    KIND_BOOLEAN = 5
    KIND_DATE = 6

    class Tag < Struct
      layout bytes: [:uint8, TAG_MAX], length: :size_t
    end

    class Blob < Struct
      layout data: :pointer, length: :size_t
    end

    class Attachments < Struct
      layout keys: :pointer, key_count: :size_t, blobs: :pointer, blob_count: :size_t, progress: :pointer
    end

    class Options < Struct
      layout algorithm: :pointer, normalize: :pointer, domain: :pointer, encoding: :pointer, prefix: :pointer, length: :size_t, threads: :size_t, older_keys: :pointer, older_key_count: :size_t
    end

    class Column < Struct
      layout data: :pointer, length: :size_t, offsets: :pointer, kinds: :pointer, count: :size_t, first_index: :size_t
    end

    class Match < Struct
      layout key_index: :size_t, key_fingerprint: [:char, FINGERPRINT_SIZE]
    end

    class Header < Struct
      layout name: :pointer, value: :pointer
    end

    class Delivery < Struct
      layout headers: :pointer, header_count: :size_t, body: :pointer, body_length: :size_t, url: :pointer, now: :double
    end

    attach_function :isomac_version, [], :string, blocking: false
    attach_function :isomac_kernel, [:pointer, :size_t], :int32, blocking: false
    attach_function :isomac_key_new, [:buffer_in, :size_t, :string, :pointer], :int32, blocking: false
    attach_function :isomac_key_load, [:pointer, :pointer, :pointer], :int32, blocking: true
    attach_function :isomac_key_generate, [:pointer], :int32, blocking: false
    attach_function :isomac_key_fingerprint, [:pointer, :pointer, :size_t], :int32, blocking: false
    attach_function :isomac_key_expose, [:pointer, :pointer, :pointer], :int32, blocking: false
    attach_function :isomac_key_notes, [:pointer], :string, blocking: false
    attach_function :isomac_key_free, [:pointer], :void, blocking: false
    attach_function :isomac_hmac, [:pointer, :string, :buffer_in, :size_t, :pointer], :int32, blocking: false
    attach_function :isomac_hmac_file, [:pointer, :pointer, :pointer, :pointer], :int32, blocking: true
    attach_function :isomac_stream_new, [:pointer, :string, :pointer], :int32, blocking: false
    attach_function :isomac_stream_copy, [:pointer, :pointer], :int32, blocking: false
    attach_function :isomac_stream_update, [:pointer, :buffer_in, :size_t], :int32, blocking: false
    attach_function :isomac_stream_tag, [:pointer, :pointer], :int32, blocking: false
    attach_function :isomac_stream_free, [:pointer], :void, blocking: false
    attach_function :isomac_tag_encode, [:pointer, :string, :pointer, :size_t], :int32, blocking: false
    attach_function :isomac_tag_verify, [:pointer, :string, :buffer_in, :size_t], :int32, blocking: false
    attach_function :isomac_tag_verify_bytes, [:pointer, :buffer_in, :size_t], :int32, blocking: false
    attach_function :isomac_call, [:pointer, :pointer, :pointer, :pointer], :int32, blocking: true
    attach_function :isomac_answer, [:pointer, :pointer, :pointer, :uint8, :pointer], :int32, blocking: true
    attach_function :isomac_string_free, [:pointer], :void, blocking: false
    attach_function :isomac_progress_new, [:pointer], :int32, blocking: false
    attach_function :isomac_progress_position, [:pointer, :pointer, :pointer], :int32, blocking: false
    attach_function :isomac_progress_cancel, [:pointer], :int32, blocking: false
    attach_function :isomac_progress_free, [:pointer], :void, blocking: false
    attach_function :isomac_pseudonymizer_new, [:pointer, :pointer, :pointer], :int32, blocking: false
    attach_function :isomac_pseudonymizer_width, [:pointer], :size_t, blocking: false
    attach_function :isomac_pseudonymize, [:pointer, :buffer_in, :size_t, :pointer, :size_t], :int32, blocking: false
    attach_function :isomac_pseudonymize_value, [:pointer, :uint8, :buffer_in, :size_t, :pointer, :size_t, :pointer], :int32, blocking: false
    attach_function :isomac_pseudonymize_many, [:pointer, :pointer, :pointer, :size_t, :pointer], :int32, blocking: true
    attach_function :isomac_pseudonym_verify, [:pointer, :uint8, :buffer_in, :size_t, :buffer_in, :size_t, :pointer], :int32, blocking: false
    attach_function :isomac_pseudonymizer_free, [:pointer], :void, blocking: false
    attach_function :isomac_error_message, [], :string, blocking: false
    attach_function :isomac_error_options, [], :string, blocking: false
    attach_function :isomac_error_index, [], :int64, blocking: false
    attach_function :isomac_status_name, [:int32], :string, blocking: false
    attach_function :isomac_status_is_rejection, [:int32], :int32, blocking: false
    attach_function :isomac_verify_webhook, [:string, :pointer, :size_t, :pointer, :pointer], :int32, blocking: false
  end
end
