using System.Security.Cryptography;
using System.Text.Json.Nodes;
using RailOps.Cluster;

namespace RailOps.Tests.Deploying;

/// <summary>
/// A real API server without nodes, started for the first test that asks. It knows KEDA's <c>ScaledObject</c>.
/// </summary>
public sealed class KubernetesApi : IDisposable
{
    // A level is enforced on pods only. For a deployment it is a warning, which the dry run treats as an error.
    private const string Namespace = """
        apiVersion: v1
        kind: Namespace
        metadata:
          name: railops
          labels: { pod-security.kubernetes.io/enforce: restricted, pod-security.kubernetes.io/warn: restricted }
        """;

    // Some of the fields that KEDA documents. It is stricter than KEDA's own, which takes any names in a trigger's
    // metadata.
    private const string ScaledObjects = """
        apiVersion: apiextensions.k8s.io/v1
        kind: CustomResourceDefinition
        metadata: { name: scaledobjects.keda.sh }
        spec:
          group: keda.sh
          scope: Namespaced
          names: { kind: ScaledObject, plural: scaledobjects }
          versions:
            - name: v1alpha1
              served: true
              storage: true
              schema:
                openAPIV3Schema:
                  type: object
                  required: [spec]
                  properties:
                    spec:
                      type: object
                      required: [scaleTargetRef, triggers]
                      properties:
                        scaleTargetRef: { type: object, required: [name], properties: { name: { type: string } } }
                        minReplicaCount: { type: integer }
                        maxReplicaCount: { type: integer }
                        triggers:
                          type: array
                          minItems: 1
                          items:
                            type: object
                            required: [type, metadata]
                            properties:
                              type: { type: string, enum: [prometheus] }
                              metricType: { type: string, enum: [AverageValue, Value] }
                              authenticationRef: { type: object, required: [name],
                                properties: { name: { type: string } } }
                              metadata:
                                type: object
                                required: [serverAddress, query, threshold]
                                properties:
                                  serverAddress: { type: string }
                                  query: { type: string }
                                  threshold: { type: string, pattern: '^[0-9.]+$' }
                                  ignoreNullValues: { type: string, enum: ["true", "false"] }
                                  authModes: { type: string }
        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("railops-kubernetes-");
    private readonly List<Child> _children = [];
    private readonly string _token = $"{Guid.NewGuid():N}";
    private readonly int _port = Servers.FreePort();
    private Task? _started;

    public void Dispose()
    {
        _children.ForEach(child => child.Dispose());
        _folder.Delete(recursive: true);
    }

    /// <summary>Has the server check the resources as it would before storing them.</summary>
    internal async Task<Ran> DryRunAsync(IEnumerable<JsonNode> resources)
    {
        await (_started ??= StartAsync());
        return Kubectl(
            ["create", "--dry-run=server", "--validate=strict", "--warnings-as-errors", "--filename", "-"],
            string.Join('\n', resources));
    }

    private async Task StartAsync()
    {
        var etcd = Places.Program("etcd");
        var apiServer = Places.Program("kube-apiserver");
        var folder = _folder.FullName;
        var clients = $"http://127.0.0.1:{Servers.FreePort()}";
        var peers = $"http://127.0.0.1:{Servers.FreePort()}";
        using (var key = RSA.Create(2048))
            File.WriteAllText($"{folder}/accounts.key", key.ExportRSAPrivateKeyPem());
        File.WriteAllText($"{folder}/tokens.csv", $"{_token},admin,1,system:masters\n");

        _children.Add(new Child(etcd,
        [
            $"--data-dir={folder}/etcd", "--unsafe-no-fsync", $"--listen-client-urls={clients}",
            $"--advertise-client-urls={clients}",
            $"--listen-peer-urls={peers}", $"--initial-advertise-peer-urls={peers}",
            $"--initial-cluster=default={peers}",
        ]));
        var server = new Child(apiServer,
        [
            $"--etcd-servers={clients}", "--bind-address=127.0.0.1", "--advertise-address=127.0.0.1",
            $"--secure-port={_port}",
            "--endpoint-reconciler-type=none", $"--cert-dir={folder}", $"--token-auth-file={folder}/tokens.csv",
            "--service-account-issuer=test", $"--service-account-key-file={folder}/accounts.key",
            $"--service-account-signing-key-file={folder}/accounts.key",
        ]);
        _children.Add(server);

        await server.SaysAsync("Serving securely");
        await server.UntilAsync(() => Succeeds("get", "--raw", "/readyz"), "become ready");
        Kubectl(["create", "--filename", "-"], $"{Namespace}\n---\n{ScaledObjects}").Accepted();
        await server.UntilAsync(() => Succeeds("get", "scaledobjects"), "learn KEDA's resource");

        Task<bool> Succeeds(params string[] arguments) => Task.FromResult(Kubectl(arguments).Status == 0);
    }

    private Ran Kubectl(string[] arguments, string input = "") => Ran.Of(
        Places.Program("kubectl"),
        [
            $"--server=https://127.0.0.1:{_port}", $"--certificate-authority={_folder}/apiserver.crt",
            $"--token={_token}", .. arguments,
        ],
        input);
}
