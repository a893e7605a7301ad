# Any service as a native binary. The build context is its module's target folder.
# The base has the glibc and zlib that the binary links. The compression codecs unpack their libraries to /tmp.
FROM quay.io/quarkus/ubi9-quarkus-micro-image:2.0

COPY --chmod=0555 tickweave-*-runner /usr/local/bin/tickweave-service

# Made after USER, the folder belongs to that user, and so does a volume mounted on it.
USER 65532:65532
WORKDIR /data

ENV TICKWEAVE_HOST=0.0.0.0
EXPOSE 8080
ENTRYPOINT ["/usr/local/bin/tickweave-service", "-XX:MaximumHeapSizePercent=60"]
