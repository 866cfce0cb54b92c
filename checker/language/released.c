#include "language/released.h"

typedef struct ReleasedType {
    const char *pack, *name;
    const char *members; /* attributes and the names of links, with spaces between them */
} ReleasedType;

/* tests/e2e/test_names.py reads these rows, and fails when a pack has lost one of the names. */
static const ReleasedType FIRST_RELEASE[] = {
    {"", "File", "path name folder kustomizePaths openLayers refs"},
    {"actions", "Workflow", "name callers"},
    {"actions", "Action", ""},
    {"actions", "Job", "id uses secrets madeMatrix madeEntries file workflow"},
    {"actions", "Steps", ""},
    {"actions", "Step", "id uses shell action"},
    {"actions", "Output", "name"},
    {"actions", "ScriptOutput", "name value identity"},
    {"actions", "Input", "name trigger type required default arguments"},
    {"actions", "Argument", "name"},
    {"actions", "Secret", "name required arguments"},
    {"actions", "SecretArgument", "name"},
    {"actions", "MatrixKey", "name role value flag"},
    {"actions", "Scope", "level"},
    {"actions", "Variable", "name value flag"},
    {"actions", "Need", "id job"},
    {"actions", "Trigger", "name"},
    {"actions", "PathFilter", "path"},
    {"actions", "Expression", "seesStep"},
    {"actions", "Access", "name context output job step"},
    {"common", "UrlPassword", ""},
    {"common", "SecretValue", ""},
    {"common", "SecretResource", ""},
    {"common", "SecretList", ""},
    {"compose", "Project", "folder isOverride isDefault overrides beneath overlays"},
    {"compose", "Extension", ""},
    {"compose", "Service", "name defines profile"},
    {"compose", "Name", "name isKey extenders"},
    {"compose", "Lookalike", "text"},
    {"compose", "Definition", "name kind"},
    {"compose", "Use", "name kind fileName"},
    {"compose", "Dependency", "name required service"},
    {"compose", "Base", "name file document"},
    {"compose", "Include", "path file"},
    {"compose", "Path", "path role required"},
    {"compose", "Setting", "name"},
    {"compose", "Host", "name"},
    {"compose", "SecretFile", "name"},
    {"custom-resources", "SyncPath", "path source sourceKind"},
    {"custom-resources", "MonitorPort", "name of"},
    {"custom-resources", "GatewayName", "name namespace"},
    {"custom-resources", "Listener", "name"},
    {"custom-resources", "Section", "name"},
    {"custom-resources", "DestinationPort", "number"},
    {"custom-resources", "SubsetName", "name host namespace"},
    {"custom-resources", "Subset", "name host namespace"},
    {"kubernetes", "Resource", "name namespace kind group moreKeys generator scalers patched"},
    {"kubernetes", "Release", "name namespace"},
    {"kubernetes", "Values", ""},
    {"kubernetes", "Pod", "namespace partial"},
    {"kubernetes", "Container", "name passing image"},
    {"kubernetes", "Workload", "name namespace replicas"},
    {"kubernetes", "Reference",
     "name kind apiGroup group namespace optional configMaps secrets services resources releases"},
    {"kubernetes", "Grant", "resource"},
    {"kubernetes", "NamespaceName", "name"},
    {"kubernetes", "DataKey", "name"},
    {"kubernetes", "KeyReference", "name file"},
    {"kubernetes", "Volume", "name"},
    {"kubernetes", "Mount", "name subPath volumes"},
    {"kubernetes", "Label", "key value"},
    {"kubernetes", "Selector", "selects flat optional namespace services pods podsAnywhere"},
    {"kubernetes", "Peer", "elsewhere"},
    {"kubernetes", "Term", "key value operator negated"},
    {"kubernetes", "ContainerPort", "number name protocol"},
    {"kubernetes", "ServicePort", "port name protocol targetNumber targetName clusterIP"},
    {"kubernetes", "ProbePort", "number name"},
    {"kubernetes", "BackendPort", "number name"},
    {"kubernetes", "PolicyPort", "number name"},
    {"kubernetes", "Setting", "name"},
    {"kubernetes", "Authority", ""},
    {"kubernetes", "Address", "name namespace domain port services shortServices"},
    {"kubernetes", "Resources", "namespace cpuRequest cpuLimit memoryRequest memoryLimit near ranges"},
    {"kubernetes", "Autoscaler", "minReplicas maxReplicas"},
    {"kubernetes", "Budget", "minAvailable"},
    {"kubernetes", "Range", "namespace minCpu maxCpu minMemory maxMemory"},
    {"kubernetes", "Quota",
     "namespace cpu memory cpuRequests memoryRequests cpuLimits memoryLimits pods neighbours tenants"},
    {"kustomize", "Kustomization", "namespace namePrefix nameSuffix kind chart plugin anywhere"},
    {"kustomize", "Path", "path use remote file"},
    {"kustomize", "GeneratorFile", "path private"},
    {"kustomize", "Image", "name"},
    {"kustomize", "Target", "name kind"},
    {"kustomize", "InlinePatch", ""},
    {"openapi", "Description", "isRoot"},
    {"openapi", "Library", ""},
    {"openapi", "Identifier", ""},
    {"openapi", "Component", "name prefix group section type"},
    {"openapi", "Entry", "name type"},
    {"openapi", "Property", "name type"},
    {"openapi", "Ref", "name section property entry file document component"},
    {"openapi", "SchemaName", "name"},
    {"openapi", "Operation", "id"},
    {"openapi", "OperationName", "id"},
    {"openapi", "Tag", "name"},
    {"openapi", "TagName", "name"},
    {"openapi", "SchemeName", "name scheme"},
    {"openapi", "Scope", "name"},
    {"openapi", "ScopeName", "name"},
};

static const ReleasedType *find_row(Str pack, Str type) {
    for (const ReleasedType *row = FIRST_RELEASE; row < FIRST_RELEASE + COUNT_OF(FIRST_RELEASE); row++) {
        if (str_is(type, row->name) && str_is(pack, row->pack)) {
            return row;
        }
    }
    return NULL;
}

bool released_has_pack(Str pack) {
    for (size_t i = 0; i < COUNT_OF(FIRST_RELEASE); i++) {
        if (str_is(pack, FIRST_RELEASE[i].pack)) {
            return true;
        }
    }
    return false;
}

bool released_has_type(Str pack, Str type) {
    return find_row(pack, type) != NULL;
}

bool released_has_member(Str pack, Str type, Str member) {
    const ReleasedType *row = find_row(pack, type);
    Str word;
    for (Str rest = str_from(row ? row->members : NULL); str_next(&rest, ' ', &word);) {
        if (str_equal(word, member)) {
            return true;
        }
    }
    return false;
}
