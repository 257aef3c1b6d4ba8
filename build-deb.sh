#!/bin/bash
# Builds Native AOT Debian packages into artifacts/. docs/deployment.md lists the tools that it needs.
# usage: build-deb.sh [arm64] [amd64] [armhf] [-p:Property=value ...]      The default is arm64 and amd64.
set -euo pipefail
cd "$(dirname "$0")"
umask 022
export LC_ALL=C DOTNET_NOLOGO=1

declare -A runtime=([arm64]=linux-arm64 [amd64]=linux-x64 [armhf]=linux-arm)
declare -A triplet=([arm64]=aarch64-linux-gnu [amd64]=x86_64-linux-gnu [armhf]=arm-linux-gnueabihf)

refuse() {
    echo "$1" >&2
    exit 2
}

need() {
    command -v "$1" >/dev/null || refuse "$1 is missing: install $2."
}

# The newest symbol version that any of the files asks for is the oldest glibc that loads them.
oldest_glibc() {
    readelf --version-info "$@" | grep -o 'GLIBC_[0-9][0-9.]*' | cut -d_ -f2 | sort -V | tail -1
}

build() {
    local architecture=$1 published=artifacts/native/$1 root=artifacts/deb/$1
    rm -rf "$published" "$root"
    dotnet publish src/AgvEdge -c Release -r "${runtime[$architecture]}" -o "$published" --artifacts-path artifacts/build \
        -p:Native=true -p:ObjCopyName="${triplet[$architecture]}-objcopy" "${properties[@]}"

    # The serial library is looked for beside the executable, so both live in a folder of their own.
    install -D -m 755 -t "$root/usr/lib/agv-edge" "$published/agv-edge"
    install -m 644 -t "$root/usr/lib/agv-edge" "$published"/*.so
    install -d "$root/usr/bin"
    ln -s ../lib/agv-edge/agv-edge "$root/usr/bin/agv-edge"

    install -D -m 644 -t "$root/usr/lib/systemd/system" systemd/agv-edge.service
    install -D -m 644 systemd/agv-edge.sysusers "$root/usr/lib/sysusers.d/agv-edge.conf"
    install -D -m 644 -t "$root/usr/lib/udev/rules.d" systemd/70-agv-edge.rules
    install -D -m 644 -t "$root/etc/udev/rules.d" systemd/71-agv-edge-names.rules
    install -D -m 644 -t "$root/etc/agv-edge" config/agv-edge.json config/anchors.csv

    local manual=$root/usr/share/doc/agv-edge
    install -D -m 644 -t "$manual" README.md
    cp -r --no-preserve=mode docs hardware-docs config "$manual"
    cat LICENSE systemd/debian/copyright >"$manual/copyright"

    local size glibc package=artifacts/agv-edge_${version}_$architecture.deb
    size=$(du -sk --apparent-size "$root" | cut -f1)
    glibc=$(oldest_glibc "$root"/usr/lib/agv-edge/*)
    install -D -m 755 -t "$root/DEBIAN" systemd/debian/{postinst,prerm,postrm}
    sed "s/@VERSION@/$version/; s/@ARCHITECTURE@/$architecture/; s/@SIZE@/$size/; s/@GLIBC@/$glibc/" \
        systemd/debian/control >"$root/DEBIAN/control"
    find "$root/etc" -type f -printf '/etc/%P\n' | sort >"$root/DEBIAN/conffiles"
    (cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

    # Ubuntu's dpkg would choose zstd, which older Debian cannot unpack.
    dpkg-deb --root-owner-group -Zxz --build "$root" "$package" >/dev/null
    echo "Built $package, for glibc $glibc or later."
}

architectures=()
properties=()
for argument; do
    case $argument in
        arm64 | amd64 | armhf) architectures+=("$argument") ;;
        -p:*) properties+=("$argument") ;;
        *) refuse "usage: build-deb.sh [arm64] [amd64] [armhf] [-p:Property=value ...]" ;;
    esac
done
((${#architectures[@]} > 0)) || architectures=(arm64 amd64)

need dotnet "the .NET 10 SDK"
need clang clang
need readelf binutils
need dpkg-deb dpkg
for architecture in "${architectures[@]}"; do
    need "${triplet[$architecture]}-gcc" "gcc-${triplet[$architecture]//_/-}"
done

# Debian sorts 1.0~rc1 before 1.0, as NuGet does 1.0-rc1.
version=$(dotnet msbuild src/AgvEdge -getProperty:Version "${properties[@]}" | tr - '~')
for architecture in "${architectures[@]}"; do
    build "$architecture"
done
