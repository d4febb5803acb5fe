// What the administrators' commands share. Their work is done behind the gates, as that of the trewa command is.
import { HIGHEST_USER_RING, LOWEST_USER_RING } from "../../services/accounts/client.ts";
import { type Example, integer, one, option, text } from "../framework/index.ts";

export const USER = one(text, "Person.Project, or Person for all of that person's projects.");
export const PROJECT = one(text, "The project's name.");

export const LIMITS = {
  quota: option("-quota", integer(1), "The home's quota, in records of 4096 characters."),
  ring: option("-ring -rg", integer(LOWEST_USER_RING, HIGHEST_USER_RING), "The ring that new logins start in."),
};

export const example = (type: string, shows: string): [Example] => [{ type, shows, needs: "administrator" }];
