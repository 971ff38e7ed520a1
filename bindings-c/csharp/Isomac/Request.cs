using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;

namespace Isomac
{
    /// <summary>A JSON object under construction. A field that is null is left out, and so takes its default.</summary>
    internal class Fields : IEnumerable<KeyValuePair<string, object>>
    {
        private readonly List<KeyValuePair<string, object>> fields = new List<KeyValuePair<string, object>>();

        public static object Each<T>(IEnumerable<T> items, Func<T, object> convert) => items?.Select(convert).ToArray();

        public static object ByName<T>(IReadOnlyDictionary<string, T> items, Func<T, object> convert) =>
            items?.ToDictionary(pair => pair.Key, pair => convert(pair.Value));

        /// <summary>Two objects of one name become one, as a job's rules and its keys do.</summary>
        public void Add(string name, object value)
        {
            if (value is Fields more && fields.Find(field => field.Key == name).Value is Fields earlier)
            {
                fields.RemoveAll(field => field.Key == name);
                value = new Fields { earlier, more };
            }
            if (value != null) fields.Add(new KeyValuePair<string, object>(name, value));
        }

        public void Add(Fields more)
        {
            foreach (var field in more ?? new Fields()) Add(field.Key, field.Value);
        }

        public IEnumerator<KeyValuePair<string, object>> GetEnumerator() => fields.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }

    /// <summary>One call of a JSON operation. Keys and bytes travel beside the JSON, not in it.</summary>
    internal sealed class Request : Fields
    {
        private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(0.1);

        private readonly string operation;
        private readonly List<Key> keys = new List<Key>();
        private readonly List<byte[]> blobs = new List<byte[]>();

        public Request(string operation) => this.operation = operation;

        public object Call() => Announced(Call(null));

        /// <summary>Runs a file job, which a token can stop. The watcher is called on this thread.</summary>
        public object Job(IProgress<JobProgress> watcher, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            Native.Check(Native.isomac_progress_new(out ProgressHandle progress));
            using (progress)
            using (cancellation.Register(() => Native.isomac_progress_cancel(progress)))
            {
                try
                {
                    return Announced(watcher == null ? Call(progress) : Watched(progress, watcher));
                }
                catch (IsomacException error) when (error.Code == ErrorCode.Interrupted)
                {
                    throw new OperationCanceledException(error.Message, error, cancellation);
                }
            }
        }

        private static object Announced(object answer)
        {
            var parts = (Dictionary<string, object>)answer;
            foreach (string warning in (List<object>)parts["warnings"]) Library.Warn(warning);
            return parts["result"];
        }

        private object Watched(ProgressHandle progress, IProgress<JobProgress> watcher)
        {
            var job = Task.Factory.StartNew(
                () => Call(progress), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            var finished = ((IAsyncResult)job).AsyncWaitHandle;
            try
            {
                for (var over = false; !over;)
                {
                    over = finished.WaitOne(PollInterval);
                    Native.Check(Native.isomac_progress_position(progress, out long done, out long total));
                    watcher.Report(new JobProgress(done, total));
                }
            }
            finally
            {
                // If the watcher threw, the job must remove its partial output before the caller goes on.
                Native.isomac_progress_cancel(progress);
                finished.WaitOne();
            }
            return job.GetAwaiter().GetResult();
        }

        private object Call(ProgressHandle progress)
        {
            var json = Utf8.Terminated(JsonWriter.Write(this, Plain), "an argument");
            var result = IntPtr.Zero;
            try
            {
                using (var pins = new Pins())
                {
                    var pointersAndLengths = blobs.SelectMany(blob => new[] { pins.Pin(blob), (IntPtr)blob.Length });
                    var attachments = new Attachments
                    {
                        Keys = pins.HoldAll(keys),
                        KeyCount = (UIntPtr)keys.Count,
                        Blobs = pins.Pin(pointersAndLengths.ToArray()),
                        BlobCount = (UIntPtr)blobs.Count,
                        Progress = pins.Hold(progress),
                    };
                    var name = Utf8.Terminated(operation, nameof(operation));
                    Native.Check(Native.isomac_answer(name, json, ref attachments, Spelling.Csharp, out result));
                }
                return JsonReader.Parse(Utf8.Read(result));
            }
            finally
            {
                Native.isomac_string_free(result);
                Array.Clear(json, 0, json.Length);
            }
        }

        private object Plain(object value)
        {
            if (value is Key key) return Attach(keys, key, "handle");
            if (value is byte[] bytes) return Attach(blobs, bytes, "blob");
            if (value is DateTimeOffset time) return (decimal)(time - Result.Epoch).Ticks / TimeSpan.TicksPerSecond;
            if (value is TimeSpan span) return (decimal)span.Ticks / TimeSpan.TicksPerSecond;
            return value;
        }

        private static Fields Attach<T>(List<T> list, T item, string kind)
        {
            list.Add(item);
            return new Fields { { kind, list.Count - 1 } };
        }
    }

    /// <summary>How far a file job is. Tables count bytes of input; DICOM jobs count files.</summary>
    public struct JobProgress
    {
        internal JobProgress(long done, long total)
        {
            Done = done;
            Total = total;
        }

        /// <summary>The work done.</summary>
        public long Done { get; }
        /// <summary>All the work, or 0 if that is unknown.</summary>
        public long Total { get; }
    }
}
