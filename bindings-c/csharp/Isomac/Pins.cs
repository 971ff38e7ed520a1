using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace Isomac
{
    /// <summary>Holds arrays in place and handles open while a C struct points to them.</summary>
    internal sealed class Pins : IDisposable
    {
        private readonly List<GCHandle> arrays = new List<GCHandle>();
        private readonly List<SafeHandle> handles = new List<SafeHandle>();

        public IntPtr Pin(Array array)
        {
            if (array == null) return IntPtr.Zero;
            var pin = GCHandle.Alloc(array, GCHandleType.Pinned);
            arrays.Add(pin);
            return pin.AddrOfPinnedObject();
        }

        public IntPtr Hold(SafeHandle handle)
        {
            if (handle == null) return IntPtr.Zero;
            var held = false;
            handle.DangerousAddRef(ref held);
            handles.Add(handle);
            return handle.DangerousGetHandle();
        }

        public IntPtr HoldAll(List<Key> keys) => Pin(keys.ConvertAll(key => Hold(Key.HandleOf(key))).ToArray());

        public void Dispose()
        {
            foreach (var pin in arrays) pin.Free();
            foreach (var handle in handles) handle.DangerousRelease();
        }
    }
}
