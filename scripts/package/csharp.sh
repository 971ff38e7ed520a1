#!/usr/bin/env bash
# Builds the NuGet package, with this platform's native library, into dist/. It needs Mono, not the .NET SDK.
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"
. bindings-c/library.sh
. bindings-c/csharp/tools.sh

build_libraries
make_outside
mkdir -p "$OUTSIDE/package/lib/netstandard2.0"
echo "[assembly: System.Reflection.AssemblyVersion(\"${VERSION%%-*}\")]" >"$OUTSIDE/Version.cs"
compile_csharp -target:library -unsafe -recurse:'bindings-c/csharp/Isomac/*.cs' "$OUTSIDE/Version.cs" \
  -out:"$OUTSIDE/package/lib/netstandard2.0/Isomac.dll" -doc:"$OUTSIDE/package/lib/netstandard2.0/Isomac.xml"
copy_shared_library "$OUTSIDE/package/runtimes/$RUNTIME_ID/native/$SHARED_NAME"
cp bindings-c/csharp/Isomac.nuspec LICENSE-APACHE LICENSE-MIT "$OUTSIDE/package/"
mkdir -p dist
rm -f dist/Isomac.*.nupkg
nuget pack "$OUTSIDE/package/Isomac.nuspec" -Properties "version=$VERSION" -OutputDirectory dist \
  -NoPackageAnalysis -NonInteractive -Verbosity quiet
