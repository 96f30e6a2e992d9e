// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <unistd.h>

#include "base/address.h"

#define DEFAULT_PORT 7142

void port_path(const char *name, char *path)
{
	snprintf(path, PATH_MAX, "/dev/%s", name);
	if (*name == '/' || *name == '.' || (access(path, F_OK) && !access(name, F_OK)))
		snprintf(path, PATH_MAX, "%s", name);
}

int address_parse(struct lan_address *lan, const char *address, const char **why)
{
	bool bracketed = *address == '[';
	const char *host = address + bracketed;
	size_t len = strcspn(host, bracketed ? "]" : ":/");
	const char *rest = host + len + (bracketed && host[len]);
	long long port = DEFAULT_PORT;

	if (*rest == ':') {
		rest++;
		port = text_parse_uint(&rest, U16_MAX);
	}
	if (!len || len >= sizeof(lan->host) || (bracketed && !host[len]) || port < 1 ||
	    rest[*rest == '/'])
		return text_reject(why, "'%s%s' is no address; write %sHOST or %sHOST:PORT",
				   LAN_SCHEME, address, LAN_SCHEME, LAN_SCHEME);
	snprintf(lan->host, sizeof(lan->host), "%.*s", (int)len, host);
	snprintf(lan->service, sizeof(lan->service), "%u", (u16)port);
	return 0;
}

const char *address_format(const struct lan_address *lan)
{
	bool is_ipv6 = strchr(lan->host, ':');

	return text_format(LAN_SCHEME "%s%s%s:%s", is_ipv6 ? "[" : "", lan->host,
			   is_ipv6 ? "]" : "", lan->service);
}

int address_resolve(const struct lan_address *lan, struct addrinfo **all)
{
	struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };

	return getaddrinfo(lan->host, lan->service, &hints, all);
}

static bool share_address(const struct addrinfo *these, const struct addrinfo *those)
{
	for (; these; these = these->ai_next) {
		for (const struct addrinfo *that = those; that; that = that->ai_next) {
			if (these->ai_addrlen == that->ai_addrlen &&
			    !memcmp(these->ai_addr, that->ai_addr, that->ai_addrlen))
				return true;
		}
	}
	return false;
}

bool address_matches(const struct lan_address *lan, const char *address)
{
	struct addrinfo *ours, *theirs;
	struct lan_address other;
	bool same = false;
	const char *why;

	address = text_after(address, LAN_SCHEME);
	if (!address || address_parse(&other, address, &why) ||
	    strcmp(lan->service, other.service) != 0)
		return false;
	if (!strcasecmp(lan->host, other.host))
		return true;
	if (address_resolve(lan, &ours))
		return false;
	if (!address_resolve(&other, &theirs)) {
		same = share_address(ours, theirs);
		freeaddrinfo(theirs);
	}
	freeaddrinfo(ours);
	return same;
}
