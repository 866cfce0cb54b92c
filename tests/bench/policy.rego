# The references of the generated repositories, for `conftest test --combine`. Lookups go through indexes.
package main

import rego.v1

of_kind(kind) := {document.metadata.name: document |
	document := input[_].contents
	document.kind == kind
	document.metadata.name
}

named := {kind: of_kind(kind) | some kind in ["ConfigMap", "Deployment", "Service", "Ingress"]}

# Every generated Service selects by this label, which spares the policy a general join.
label := "app.kubernetes.io/name"

pod_labelled := {pod.metadata.labels[label]: pod | pod := named.Deployment[_].spec.template}

selected(service) := {pod |
	pod := pod_labelled[service.spec.selector[label]]
	every name, value in service.spec.selector { pod.metadata.labels[name] == value }
}

opens(container, port) if container.ports[_].containerPort == port

opens(container, port) if container.ports[_].name == port

reaches(service, port) if opens(selected(service)[_].spec.containers[_], port)

serves(backend) if named.Service[backend.name].spec.ports[_].port == backend.port.number

holds_key(reference) if named.ConfigMap[reference.name].data[reference.key]

deny contains sprintf("Service %s reaches no port %v", [name, port]) if {
	service := named.Service[name]
	port := service.spec.ports[_].targetPort
	not reaches(service, port)
}

deny contains sprintf("Deployment %s probes the closed port %v", [name, port]) if {
	container := named.Deployment[name].spec.template.spec.containers[_]
	some probe in ["readinessProbe", "livenessProbe"]
	port := container[probe].httpGet.port
	not opens(container, port)
}

deny contains sprintf("Deployment %s mounts a missing ConfigMap", [name]) if {
	wanted := named.Deployment[name].spec.template.spec.volumes[_].configMap.name
	not named.ConfigMap[wanted]
}

deny contains sprintf("Deployment %s reads a missing key", [name]) if {
	reference := named.Deployment[name].spec.template.spec.containers[_].env[_].valueFrom.configMapKeyRef
	not holds_key(reference)
}

deny contains sprintf("Ingress %s has a missing backend", [name]) if {
	backend := named.Ingress[name].spec.rules[_].http.paths[_].backend.service
	not serves(backend)
}
