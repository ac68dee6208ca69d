# Both bases are Debian 13. Any image of it will do, with Go in /usr/local/go for the first.
ARG GO_IMAGE=docker.io/library/golang:1.26-trixie
ARG DEBIAN_IMAGE=docker.io/library/debian:trixie-slim

FROM ${GO_IMAGE} AS build
ARG PARI_VERSION=2.17.2
RUN apt-get update && apt-get install -y --no-install-recommends gcc libc6-dev libgmp-dev "libpari-dev=${PARI_VERSION}-*"
ENV PATH=/usr/local/go/bin:/usr/sbin:/usr/bin:/sbin:/bin
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=dev
RUN mkdir /release && tar -C /release --strip-components=1 -xzf "$(scripts/release "${VERSION}" /dist)"

# Apptainer starts an image's entry point through /bin/sh, and mounts over these folders.
FROM ${DEBIAN_IMAGE} AS skeleton
RUN apt-get update && apt-get install -y --no-install-recommends busybox-static \
 && mkdir -p /skeleton/etc /skeleton/data && mkdir -m 1777 /skeleton/tmp \
 && install -D /usr/bin/busybox /skeleton/bin/sh \
 && install -D -m 644 -t /skeleton/usr/share/doc/busybox /usr/share/doc/busybox-static/copyright \
 && dpkg-query -W busybox-static >/skeleton/usr/share/doc/busybox/version

FROM scratch
COPY --from=skeleton /skeleton/ /
COPY --from=build /release/NOTICE /usr/share/doc/cospec/NOTICE
COPY --from=build /release/licenses /usr/share/doc/cospec/licenses
COPY --from=build /release/cospec /usr/local/bin/cospec
ENV PATH=/usr/local/bin:/bin
USER 65534:65534
WORKDIR /data
ENTRYPOINT ["/usr/local/bin/cospec"]
