# frozen_string_literal: true

require "json"

module Isomac
  # One call of a JSON operation. Keys and bytes travel beside the JSON, not in it.
  class Request
    # Marks a string that stands for bytes.
    Blob = Struct.new(:bytes)
    POLL_SECONDS = 0.1

    def self.call(operation, **fields) = announce(operation, new(operation, fields).call)

    # Runs a file job, which Ctrl-C or any other exception stops. The block gets the work done and its total.
    def self.job(operation, **fields, &) = announce(operation, new(operation, fields).job(&))

    def self.announce(operation, answer)
      answer["warnings"].each { warn("isomac: warning: #{_1}") }
      Fields.result(operation, answer["result"])
    end

    def initialize(operation, fields)
      @operation = operation.name
      @keys = []
      @blobs = []
      @json = JSON.generate(plain(Fields.request(operation, fields), "the request"))
    end

    def call(progress = nil)
      out = FFI::MemoryPointer.new(:pointer)
      name, json = [@operation, @json].map { Native.copy(_1) }
      Native.check(Native.isomac_answer(name, json, attachments(progress), Native::SPELLING_RUBY, out))
      JSON.parse(out.read_pointer.read_string.force_encoding(Encoding::UTF_8), max_nesting: false)
    ensure
      json&.clear
      Native.isomac_string_free(out.read_pointer) if out
    end

    def job(&)
      progress = Native.handle(:isomac_progress_free) { |out| Native.isomac_progress_new(out) }
      worker = Thread.new { result_or_error(progress) }
      report(progress, &) until worker.join(POLL_SECONDS)
      raise worker.value if worker.value.is_a?(Error)

      report(progress, &)
      worker.value
    ensure
      # Waiting lets a stopped job remove its partial output before the caller goes on.
      Native.isomac_progress_cancel(progress) if progress
      worker&.join
    end

    private

    def result_or_error(progress)
      call(progress)
    rescue Error => e
      e
    end

    def report(progress)
      position = FFI::MemoryPointer.new(:uint64, 2)
      Native.check(Native.isomac_progress_position(progress, position, position[1]))
      yield(*position.read_array_of_uint64(2)) if block_given?
    end

    def attachments(progress)
      blobs = @blobs.flat_map { |copy| [copy.address, copy.size - 1] }.pack("J*")
      Native::Attachments.of(keys: Native.key_array(@keys), key_count: @keys.size,
                             blobs: Native.copy(blobs), blob_count: @blobs.size, progress:)
    end

    # What JSON can carry.
    def plain(value, name)
      case value
      when Hash then value.to_h { |field, item| [plain(field, name), plain(item, field)] }
      when Array then value.map { plain(_1, name) }
      when Key then { handle: attach(@keys, value) }
      when Blob then { blob: attach(@blobs, Native.copy(value.bytes)) }
      else scalar(value, name)
      end
    end

    def scalar(value, name)
      case value
      when String, Symbol then Text.utf8(value.to_s, name)
      when nil, true, false, Integer then value
      when Time then value.to_f
      else value.respond_to?(:to_path) ? Text.path(value, name) : number(value, name)
      end
    end

    # Asks +is_a?+, to which ActiveSupport's durations answer as numbers.
    def number(value, name)
      raise Error, "#{name} cannot be a #{value.class}" unless value.is_a?(Numeric)
      raise Error, "#{name} must be a finite number" unless value.to_f.finite?

      value.to_i == value ? value.to_i : value.to_f
    end

    def attach(list, item) = list.push(item).size - 1
  end
end
