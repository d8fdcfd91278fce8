# The service alone, with no shell and no root. See docs/service.md.
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /out/rbialm ./cmd/rbialm && mkdir /out/state

FROM scratch
# For the OIDC provider's certificate. Mount the bank's own authority over it if need be.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/rbialm /rbialm
COPY --from=build --chown=65532:65532 --chmod=700 /out/state /state
USER 65532:65532
ENV RBIALM_STATE=/state RBIALM_ADDR=0.0.0.0:8443
VOLUME /state
EXPOSE 8443
ENTRYPOINT ["/rbialm"]
CMD ["serve"]
